package org.mixfreq.internal.linalg;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Makes fast Fourier transforms of any length that run on the calling thread. */
public final class Fourier {
  static {
    // The library's own pool ignores our thread limit, and keeps a finished program from exiting.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  /** The transforms of convolutions, whose lengths are few since they are powers of two. */
  private static final Map<Integer, DoubleFFT_1D> PREPARED = new ConcurrentHashMap<>();

  private Fourier() {}

  public static DoubleFFT_1D of(int length) {
    return new DoubleFFT_1D(length);
  }

  /** Returns the least power of two that is not below a length. */
  public static int padded(int length) {
    return Integer.highestOneBit(Math.max(1, 2 * length - 1));
  }

  /**
   * Returns the circular convolution of two arrays of one {@link #padded} length, and spoils both.
   */
  public static double[] convolved(double[] a, double[] b) {
    DoubleFFT_1D transform = PREPARED.computeIfAbsent(a.length, Fourier::of);
    transform.realForward(a);
    transform.realForward(b);
    // The first two places hold the real values at the frequencies 0 and π.
    a[0] *= b[0];
    a[1] *= b[1];
    for (int k = 2; k < a.length; k += 2) {
      double real = a[k] * b[k] - a[k + 1] * b[k + 1];
      a[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
      a[k] = real;
    }
    transform.realInverse(a, true);
    return a;
  }
}
