package org.mixfreq.internal.series;

/**
 * A public type with an inside that the library's other packages may see, and users may not.
 *
 * @param <T> the type of the inside
 */
public abstract class Backed<T> {
  protected Backed() {}

  /** Returns the inside. */
  protected abstract T inside();

  /** The one way to an inside from another package. */
  public static final class Inside {
    private Inside() {}

    public static <T> T of(Backed<T> outside) {
      return outside.inside();
    }
  }
}
