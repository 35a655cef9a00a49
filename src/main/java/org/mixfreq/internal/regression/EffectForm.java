package org.mixfreq.internal.regression;

import java.util.List;
import java.util.function.Supplier;
import org.mixfreq.internal.io.json.Fields;

/**
 * The inside of a regression effect.
 *
 * @param series the series that it is kept to, or none if it goes to the model's usual ones
 * @param saved gives it as a saved fit stores it
 */
public record EffectForm(List<Regressor> regressors, List<String> series, Supplier<Fields> saved) {}
