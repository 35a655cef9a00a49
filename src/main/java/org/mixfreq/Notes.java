package org.mixfreq;

import java.util.List;

/**
 * What is known about a series besides its numbers.
 *
 * @param named how many transformations the series had when it was named, which its name stands for
 */
record Notes(String description, int named, String units, String source, List<String> warnings) {
  Notes described(String words, String newUnits, String newSource) {
    return new Notes(words, named, newUnits, newSource, warnings);
  }

  Notes namedAfter(int steps) {
    return new Notes("", steps, units, source, warnings);
  }

  Notes withWarnings(List<String> others) {
    return new Notes(description, named, units, source, others);
  }
}
