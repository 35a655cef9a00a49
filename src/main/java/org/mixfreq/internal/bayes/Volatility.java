package org.mixfreq.internal.bayes;

/**
 * One chain's log volatility h, a stationary autoregression around zero that multiplies the shocks'
 * variances by exp(h). It is drawn with the common Student-t scale integrated out, so that it need
 * not wait for that scale to hand over a crisis.
 */
final class Volatility {
  /** The median of the prior of h's stationary standard deviation, and the spread of its log. */
  static final double USUAL_SPREAD = 0.7;

  static final double SPREAD_DOUBT = 0.5;

  /** The periods that one proposal moves. */
  private static final int BLOCK = 24;

  private final Tails tails;
  private final int count;
  private final int first;
  private final double persistence;
  private final Dice dice;

  /** The information on h that one period is expected to hold. */
  private final double information;

  final double[] path;

  /** The stationary standard deviation of h. */
  double spread = USUAL_SPREAD;

  /** Each period's sum of squared shocks, over their variances before the common scales. */
  private double[] squares = new double[0];

  private final double[] pivots = new double[BLOCK];
  private final double[] step = new double[BLOCK];
  private final double[] kept = new double[BLOCK];
  private final double[] slopes = new double[BLOCK];

  /** Starts at zero, for so many shocks in each period. */
  Volatility(Tails tails, int count, int length, Dice dice) {
    this.tails = tails;
    this.count = count;
    this.dice = dice;
    first = tails.first();
    persistence = tails.persistence();
    path = new double[length];
    double degrees = Tails.COMMON_DEGREES;
    information = count / 2.0 * (tails.common() ? degrees / (count + degrees + 2) : 1);
  }

  /** Returns the precision of the innovations of h. */
  private double precision() {
    return 1 / (spread * spread * (1 - persistence * persistence));
  }

  void draw(double[] sumsOfSquares) {
    squares = sumsOfSquares;
    for (int from = first - dice.below(BLOCK); from < path.length; from += BLOCK) {
      int start = Math.max(from, first);
      int end = Math.min(from + BLOCK, path.length);
      if (start < end) {
        propose(start, end - start);
      }
    }
  }

  /** Proposes a block from the normal distribution around one Newton step. */
  private void propose(int from, int size) {
    double beside = -persistence * precision();
    double ratio = -expand(from, size);
    double next = 0;
    for (int k = size - 1; k >= 0; k--) {
      double noise = dice.normal();
      ratio += noise * noise / 2;
      next = (slopes[k] + noise * Math.sqrt(pivots[k]) - beside * next) / pivots[k];
      step[k] = next;
      kept[k] = path[from + k];
      path[from + k] += next;
    }
    ratio += expand(from, size);
    for (int k = 0; k < size; k++) {
      double back = pivots[k] * step[k] + (k + 1 < size ? beside * step[k + 1] : 0) + slopes[k];
      ratio -= back * back / pivots[k] / 2;
    }
    if (!dice.accepts(ratio)) {
      System.arraycopy(kept, 0, path, from, size);
    }
  }

  /**
   * Factorises a block's tridiagonal curvature, and eliminates forwards in its gradient. Returns
   * the log density of the block plus half the log determinant of that curvature.
   */
  private double expand(int from, int size) {
    double precision = precision();
    double beside = -persistence * precision;
    double degrees = Tails.COMMON_DEGREES;
    double density = 0;
    double determinant = 1;
    for (int k = 0, t = from; k < size; k++, t++) {
      double scaled = squares[t] * Math.exp(-path[t]);
      double pull = tails.common() ? (count + degrees) * scaled / (degrees + scaled) : scaled;
      double bend = tails.common() ? pull * degrees / (degrees + scaled) : pull;
      double before = t == first ? precision * (1 - persistence * persistence) : precision;
      double after = t + 1 < path.length ? precision : 0;
      double own = path[t] - (t == first ? 0 : persistence * path[t - 1]);
      double later = t + 1 < path.length ? path[t + 1] - persistence * path[t] : 0;
      density += likelihood(path[t], scaled) - before * own * own / 2;
      density -= k == size - 1 ? after * later * later / 2 : 0;
      slopes[k] = (pull - count) / 2 - before * own + persistence * after * later;
      pivots[k] = (bend / 2 + information) / 2 + before + persistence * persistence * after;
      if (k > 0) {
        slopes[k] -= beside / pivots[k - 1] * slopes[k - 1];
        pivots[k] -= beside * beside / pivots[k - 1];
      }
      determinant *= pivots[k] / precision;
    }
    return density + Math.log(determinant) / 2;
  }

  private double likelihood(double h, double scaled) {
    double degrees = Tails.COMMON_DEGREES;
    return -(count * h + (tails.common() ? (count + degrees) * Math.log(degrees + scaled) : scaled))
        / 2;
  }

  /** Returns x' Q y for two shifted multiples of h, where Q is its precision at a spread of 1. */
  private double form(double xShift, double xScale, double yShift, double yScale) {
    double sum = 0;
    for (int t = first + 1; t < path.length; t++) {
      double change = path[t] - persistence * path[t - 1];
      sum +=
          (xShift * (1 - persistence) + xScale * change)
              * (yShift * (1 - persistence) + yScale * change);
    }
    return sum / (1 - persistence * persistence)
        + (xShift + xScale * path[first]) * (yShift + yScale * path[first]);
  }

  private static double logPrior(double logSpread) {
    double gap = (logSpread - Math.log(USUAL_SPREAD)) / SPREAD_DOUBT;
    return -gap * gap / 2;
  }

  /**
   * Draws the spread given the path, and again given the path's shape, which mixes far better than
   * either alone (Yu and Meng 2011).
   */
  void drawSpread() {
    int periods = path.length - first;
    double sum = form(0, 1, 0, 1);
    double log = Math.log(spread);
    if (sum > 0) {
      log =
          dice.slice(
              log,
              4 / Math.sqrt(periods),
              x -> logPrior(x) - periods * x - sum * Math.exp(-2 * x) / 2);
    }
    double change = 3 * dice.normal() / Math.sqrt(9 + periods * information / 2);
    double factor = Math.exp(change);
    double ratio = logPrior(log + change) - logPrior(log);
    for (int t = first; t < path.length; t++) {
      double h = path[t];
      ratio += likelihood(factor * h, squares[t] * Math.exp(-factor * h));
      ratio -= likelihood(h, squares[t] * Math.exp(-h));
    }
    if (dice.accepts(ratio)) {
      log += change;
      for (int t = first; t < path.length; t++) {
        path[t] *= factor;
      }
    }
    spread = Math.exp(log);
  }

  /**
   * Returns a and b such that raising the whole path by d adds -a d - b d² / 2 to its log prior.
   */
  double[] costOfShift() {
    return new double[] {
      form(1, 0, 0, 1) / (spread * spread), form(1, 0, 1, 0) / (spread * spread)
    };
  }
}
