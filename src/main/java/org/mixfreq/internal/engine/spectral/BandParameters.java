package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.mixfreq.internal.model.Estimates.Errors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Peak;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.sample.Scaling;

/** The overlapping bands' own variances and free loadings, named and in the data's units. */
final class BandParameters {
  private BandParameters() {}

  static Peak of(IndexSpectrum model, Zeros zeros, Scaling scaling, Maximum maximum) {
    List<String> names = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int b = 0; b < model.bands().size(); b++) {
      Factors band = model.factors().get(b);
      for (int i = 0; i < model.series(); i++) {
        String series = scaling.names().get(i);
        String end = ",band" + (b + 1) + "]";
        double unit = scaling.units()[i];
        names.add("variance[" + series + end);
        values.add(unit * unit * band.own()[i]);
        for (int index = 0; index < model.indexes(); index++) {
          if (zeros.at(i, index)) {
            continue;
          }
          names.add("re[" + series + ",F" + (index + 1) + end);
          values.add(unit * band.loadings().re[i][index]);
          if (!model.bands().get(b).isReal()) {
            names.add("im[" + series + ",F" + (index + 1) + end);
            values.add(unit * band.loadings().im[i][index]);
          }
        }
      }
    }
    return new Peak(
        names.stream().map(name -> Parameter.of(Parameter.Kind.BAND, name)).toList(),
        values.build().toArray(),
        maximum,
        Errors.none(
            "The estimates of overlapping bands have no standard errors. Use testIndexes() and"
                + " testRestrictions() for inference."));
  }
}
