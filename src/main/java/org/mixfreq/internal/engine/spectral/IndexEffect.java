package org.mixfreq.internal.engine.spectral;

/**
 * What an index adds to a series, as projected on a window of data. To the posterior it is one more
 * variable, numbered after the series.
 *
 * @param index counted from 1, or 0 for all indexes together
 * @param reach how many periods the window runs back, and if it is two-sided also forward
 */
public record IndexEffect(int series, int index, int reach, boolean twoSided) {
  public int variable(IndexSpectrum model) {
    int window = 2 * reach + (twoSided ? 1 : 0);
    return series + model.series() * (1 + index + (model.indexes() + 1) * window);
  }

  static IndexEffect numbered(int variable, IndexSpectrum model) {
    int rest = variable / model.series() - 1;
    int window = rest / (model.indexes() + 1);
    return new IndexEffect(
        variable % model.series(), rest % (model.indexes() + 1), window / 2, window % 2 == 1);
  }
}
