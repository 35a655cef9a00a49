package org.mixfreq.internal.engine.precision;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.json.Fields;

/** A model's blocks of factors: the global one, on which all series load, and the named ones. */
public record Blocks(int global, List<Block> named) {
  /** Factors on which only some series load. */
  public record Block(String name, int factors, List<String> series) {}

  /** Adds a block, in place of any that has its name. */
  public Blocks with(String name, int factors, Collection<String> series) {
    Block block = new Block(name, factors, series.stream().distinct().toList());
    if (name.isBlank() || factors < 1 || block.series().size() < factors) {
      throw new IllegalArgumentException(
          "A block needs a name, at least 1 factor, and no more factors than series, but \""
              + name
              + "\" has "
              + Numbers.count(factors, "factor")
              + " and "
              + block.series().size()
              + " series. Merge it with another, or leave it out.");
    }
    Map<String, Block> all = new LinkedHashMap<>();
    named.forEach(one -> all.put(one.name(), one));
    all.put(name, block);
    Blocks blocks = new Blocks(global, List.copyOf(all.values()));
    if (Set.copyOf(blocks.factorNames()).size() < blocks.factors()) {
      throw new IllegalArgumentException(
          "Two factors would have one name: "
              + blocks.factorNames()
              + ". Rename the block \""
              + name
              + "\".");
    }
    return blocks;
  }

  /** Adds one factor for each named block, in the order of the names. */
  public Blocks with(Map<String, ? extends Collection<String>> more) {
    Blocks all = this;
    // The order of Map.of changes from run to run.
    for (var block : new TreeMap<>(more).entrySet()) {
      all = all.with(block.getKey(), 1, block.getValue());
    }
    return all;
  }

  public int factors() {
    return global + named.stream().mapToInt(Block::factors).sum();
  }

  /** Returns F1, F2 and so on, and then each block's name, numbered if it has several factors. */
  public List<String> factorNames() {
    List<String> names = new ArrayList<>();
    IntStream.rangeClosed(1, global).forEach(k -> names.add("F" + k));
    for (Block block : named) {
      IntStream.rangeClosed(1, block.factors())
          .forEach(k -> names.add(block.name() + (block.factors() > 1 ? Integer.toString(k) : "")));
    }
    return List.copyOf(names);
  }

  public PanelForm form(List<String> series, int p, int q) {
    List<IntStream.Builder> factorsOf = series.stream().map(name -> IntStream.builder()).toList();
    factorsOf.forEach(own -> IntStream.range(0, global).forEach(own));
    int first = global;
    for (Block block : named) {
      for (String name : block.series()) {
        IntStream.range(first, first + block.factors())
            .forEach(factorsOf.get(Names.indexOf(name, series, "series")));
      }
      first += block.factors();
    }
    int[][] all = factorsOf.stream().map(own -> own.build().toArray()).toArray(int[][]::new);
    for (int i = 0; i < all.length; i++) {
      if (all[i].length == 0) {
        throw new IllegalArgumentException(
            series.get(i)
                + " is in no block, and the model has no global factor. Add it to a block, or start"
                + " from .of(1).");
      }
    }
    IntStream sizes =
        IntStream.concat(IntStream.of(global), named.stream().mapToInt(Block::factors));
    return new PanelForm(sizes.filter(size -> size > 0).toArray(), all, p, q);
  }

  public List<Fields> saved() {
    return named.stream()
        .map(
            one ->
                new Fields()
                    .put("name", one.name())
                    .put("factors", one.factors())
                    .put("series", one.series()))
        .toList();
  }
}
