package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mixfreq.time.Period;

/** Recognises columns that are releases of one series, such as ROUTPUT65Q4 or GDP_20200130. */
final class ReleaseColumns {
  private static final Pattern RELEASE =
      Pattern.compile(
          "(\\w{1,40}?)(?:(\\d\\d)(Q[1-4]|M1[0-2]|M[1-9])|_((?:19|20)\\d\\d)(\\d\\d)(\\d\\d))");

  /** The real-time data sets start in 1962, so earlier years of two digits are in this century. */
  private static final int FIRST_YEAR = 60;

  private ReleaseColumns() {}

  /** Adds the metadata "vintage", if all the series are releases of one. */
  static List<ReadSeries> marked(List<ReadSeries> series) {
    List<ReadSeries> marked = new ArrayList<>();
    String stem = null;
    for (ReadSeries one : series) {
      Matcher release = RELEASE.matcher(one.name());
      if (!release.matches() || (stem != null && !stem.equals(release.group(1)))) {
        return series;
      }
      stem = release.group(1);
      Map<String, String> metadata = new LinkedHashMap<>(one.metadata());
      metadata.putIfAbsent(
          "vintage",
          release.group(2) == null
              ? release.group(4) + "-" + release.group(5) + "-" + release.group(6)
              : Period.parse(
                      (Integer.parseInt(release.group(2)) < FIRST_YEAR ? "20" : "19")
                          + release.group(2)
                          + release.group(3))
                  .toString());
      marked.add(one.with(one.name(), Collections.unmodifiableMap(metadata)));
    }
    return marked.size() > 1 ? marked : series;
  }
}
