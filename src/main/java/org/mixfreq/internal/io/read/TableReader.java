package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.mixfreq.internal.io.read.Naming.Measure;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.internal.Stamp;

/**
 * Reads one table whose periods run down. Every layout is the same thing here: groups of rows times
 * measures in columns. A wide table has one group, and a long one often has one measure.
 */
final class TableReader {
  private final Sheet sheet;
  private final Timeline timeline;
  private final List<Moment> moments;
  private final Hints hints;
  private final FileNotes notes;

  private TableReader(Sheet sheet, Timeline timeline, Hints hints, FileNotes notes) {
    this.sheet = sheet;
    this.timeline = timeline;
    this.hints = hints;
    this.notes = notes;
    moments = Dating.moments(sheet, timeline, hints, notes);
  }

  static List<ReadSeries> read(Orientation.Block block, Hints hints, FileNotes notes) {
    Sheet sheet = block.sheet();
    StampColumn periods = block.periods();
    Timeline timeline =
        periods == null
            ? Timeline.counting(sheet, Objects.requireNonNull(hints.start))
            : Timeline.of(sheet, periods, hints);
    return new TableReader(sheet, timeline, hints, notes).read();
  }

  private List<ReadSeries> read() {
    Header header = new Header(sheet, timeline);
    Columns columns = new Columns(sheet, timeline, header, hints, notes);
    SeriesRows groups = new SeriesRows(sheet, timeline, moments, header, columns, hints);
    GroupLabels labels = new GroupLabels(sheet, timeline, header, columns, groups);
    if (labels.values().isEmpty()) {
      throw new NoTable(
          sheet.source()
              + " has no numbers beside its periods. Check that each cell holds one number and"
              + " nothing else.");
    }
    new StrayRows(sheet, timeline, header, labels.values(), hints).check(notes);
    boolean yearly =
        moments.stream().allMatch(moment -> moment.period().frequency() == Frequency.ANNUAL);
    List<Measure> measures = Naming.measures(sheet, header, labels.values(), yearly, notes);
    int[][] members = groups.members();
    Limits.requireSeries(sheet.source(), (long) members.length * measures.size());
    Figures figures = new Figures(sheet, timeline.rows(), labels.values(), hints);
    List<ReadSeries> series = new ArrayList<>();
    Lazy<FrequencyChoice> whole = new Lazy<>(() -> frequencies(moments.stream()));
    for (int[] positions : members) {
      String group = labels.name(positions[0]);
      Map<String, String> shared = labels.metadata(positions[0]);
      // One or two dates say little about their spacing, so the whole table then decides.
      boolean few = positions.length <= 2 && whole.get().showFrequency();
      FrequencyChoice byRow =
          few ? whole.get() : frequencies(Arrays.stream(positions).mapToObj(moments::get));
      for (Measure measure : measures) {
        Job.checkpoint();
        boolean plain =
            !group.isEmpty()
                && (measure.columns().get(0) == columns.general()
                    || (measures.size() == 1 && members.length > 1));
        String joined = plain ? group : Naming.join(List.of(group, measure.name()));
        String name = joined.isEmpty() ? sheet.name() : joined;
        Map<String, String> metadata = new LinkedHashMap<>(shared);
        metadata.putAll(measure.metadata());
        List<Entry> entries = entries(positions, measure, figures);
        FrequencyChoice frequencies =
            measure.parts().isEmpty()
                ? byRow
                : frequencies(
                    Arrays.stream(positions)
                        .boxed()
                        .flatMap(i -> measure.parts().stream().map(part -> within(i, part))));
        series.addAll(
            frequencies.series(
                name, entries, Collections.unmodifiableMap(metadata), figures.doubts(name)));
      }
    }
    figures.report(notes);
    if (groups.areReleases()) {
      notes.add("Each series is one release, with only the rows that carry its date.");
    }
    return series;
  }

  private FrequencyChoice frequencies(Stream<Moment> rows) {
    return new FrequencyChoice(sheet, Math.max(0, timeline.column()), rows, hints, notes);
  }

  private Moment within(int position, Stamp part) {
    return new Moment(
        Moment.period(moments.get(position).period().year(), part.perYear(), part.number()));
  }

  private List<Entry> entries(int[] positions, Measure measure, Figures figures) {
    List<Entry> entries = new ArrayList<>(positions.length);
    for (int position : positions) {
      int row = timeline.rows().get(position);
      for (int k = 0; k < measure.columns().size(); k++) {
        int column = measure.columns().get(k);
        double value = figures.at(row, column);
        if (!Double.isNaN(value)) {
          entries.add(
              new Entry(
                  measure.parts().isEmpty()
                      ? moments.get(position)
                      : within(position, measure.parts().get(k)),
                  value,
                  row,
                  column));
        }
      }
    }
    return entries;
  }
}
