package org.mixfreq.internal.engine.precision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.linalg.SparsePattern;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Memory;

/**
 * The variables of a sample's equations and the pattern that joins them, which no parameter
 * changes.
 *
 * <p>The variables are the factors, the latent values that are not known, correlated observation
 * errors, and a Lagrange multiplier for each published value that is not simply one latent value.
 * They are numbered in the order of elimination. First come those that touch only their own series'
 * neighbours, and then the rest by period, each multiplier after all its terms.
 */
final class Unknowns {
  final PanelForm form;
  final Sample sample;
  final int length;
  final List<Track> tracks = new ArrayList<>();

  /** The variable of each period's first factor. */
  final int[] factorsAt;

  /** For each observation its multiplier, or {@link Track#KNOWN} if it is a latent value. */
  final int[] multipliers;

  /** The positions of the observations that have a multiplier. */
  final List<Integer> sums = new ArrayList<>();

  final Map<List<Integer>, Integer> errors = new LinkedHashMap<>();
  final SparsePattern pattern;

  /** The places in the pattern of each period's window of factors, and of each series' rows. */
  final int[][] windowPositions;

  final int[][][] rowPositions;

  /** The log of the product of the weights of the observations that are latent values. */
  final double logWeights;

  private int count;

  /** Lays out what estimation needs: each series from its first to its last published period. */
  static Unknowns observed(PanelForm form, Sample sample) {
    return new Unknowns(form, sample, sample.length(), false);
  }

  /** Lays out every series over so many periods. */
  static Unknowns whole(PanelForm form, Sample sample, int periods) {
    return new Unknowns(form, sample, periods, true);
  }

  private Unknowns(PanelForm form, Sample sample, int periods, boolean whole) {
    this.form = form;
    this.sample = sample;
    length = Math.max(periods, form.window());
    int width = form.factors() * form.window();
    Memory.require(
        (double) length * (120.0 * form.series() + 20.0 * width * width),
        form.series() + " series and their factors over " + length + " periods",
        "Use fewer factors, lags or periods.");
    IntStream.range(0, form.series()).forEach(i -> tracks.add(new Track(length)));
    factorsAt = new int[length];
    multipliers = new int[sample.observations().size()];
    logWeights = place();
    for (int i = 0; whole && i < tracks.size(); i++) {
      tracks.get(i).first = 0;
      tracks.get(i).end = length;
    }
    number();
    List<int[]> windows = IntStream.range(0, length).mapToObj(this::window).toList();
    List<int[]> cliques = new ArrayList<>(windows);
    for (int i = 0; i < tracks.size(); i++) {
      tracks.get(i).arrange(form.q(), form.factorsOf()[i], factorsAt);
      tracks.get(i).rows.forEach(row -> cliques.add(row.variables()));
    }
    for (int j : sums) {
      Combination row = sample.observations().get(j).row();
      for (int k = 0; k < row.size(); k++) {
        if (variable(row, k) != Track.KNOWN) {
          cliques.add(new int[] {variable(row, k), multipliers[j]});
        }
      }
    }
    pattern = new SparsePattern(count, cliques);
    windowPositions = windows.stream().map(pattern::positions).toArray(int[][]::new);
    rowPositions =
        tracks.stream()
            .map(
                one ->
                    one.rows.stream()
                        .map(row -> pattern.positions(row.variables()))
                        .toArray(int[][]::new))
            .toArray(int[][][]::new);
  }

  private double place() {
    double logs = 0;
    for (int j = 0; j < multipliers.length; j++) {
      Observation one = sample.observations().get(j);
      Combination row = one.row();
      for (int k = 0; k < row.size(); k++) {
        if (row.variable(k) >= 0) {
          tracks.get(row.variable(k)).touch(row.time(k));
        } else {
          errors.computeIfAbsent(List.of(row.variable(k), row.time(k)), key -> count++);
        }
      }
      if (row.size() == 1
          && one.noiseVariance() == 0
          && row.variable(0) >= 0
          && variable(row, 0) != Track.KNOWN) {
        Track track = tracks.get(row.variable(0));
        track.variables[row.time(0)] = Track.KNOWN;
        track.known[row.time(0)] = one.value() / row.weight(0);
        multipliers[j] = Track.KNOWN;
        logs += row.weight(0) == 1 ? 0 : Math.log(Math.abs(row.weight(0)));
      } else {
        sums.add(j);
      }
    }
    return logs;
  }

  private void number() {
    List<List<Track>> handedOn =
        Stream.<List<Track>>generate(ArrayList::new).limit(length).toList();
    for (Track track : tracks) {
      boolean[] late = track.separators(form.q());
      for (int t = track.first; t < track.end; t++) {
        if (track.variables[t] == Track.KNOWN) {
          continue;
        }
        if (late[t]) {
          handedOn.get(t).add(track);
        } else {
          track.variables[t] = count++;
        }
      }
    }
    int next = 0;
    for (int t = 0; t < length; t++) {
      factorsAt[t] = count;
      count += form.factors();
      for (Track track : handedOn.get(t)) {
        track.variables[t] = count++;
      }
      for (; next < sums.size() && sample.observations().get(sums.get(next)).time() <= t; next++) {
        multipliers[sums.get(next)] = count++;
      }
    }
  }

  /** Returns the factors of a period and of those before it, the latest first. */
  int[] window(int time) {
    int k = form.factors();
    int[] window = new int[k * Math.min(time + 1, form.window())];
    Arrays.setAll(window, slot -> factorsAt[time - slot / k] + slot % k);
    return window;
  }

  /** Returns the variable of a term of an observation, or {@link Track#KNOWN}. */
  int variable(Combination row, int term) {
    return row.variable(term) >= 0
        ? tracks.get(row.variable(term)).variables[row.time(term)]
        : errors.getOrDefault(List.of(row.variable(term), row.time(term)), Track.KNOWN);
  }
}
