package org.mixfreq.notebook;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.mixfreq.internal.display.text.Grid;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.work.Job;
import org.mixfreq.notebook.Host.Output;

/** One job's progress bar in a cell's output. */
final class ProgressBar implements Job.Display {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private static final Set<ProgressBar> OPEN = ConcurrentHashMap.newKeySet();

  private final Host host;
  private final String id =
      "mixfreq-progress-" + ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet();
  private boolean shown;
  private boolean cleared;

  ProgressBar(Host host) {
    this.host = host;
  }

  /** Removes the bars of work that has not yet noticed the end of its cell. */
  static void clearAll() {
    OPEN.forEach(ProgressBar::clear);
  }

  @Override
  public synchronized void show(double fraction, String text) {
    if (cleared) {
      return;
    }
    OPEN.add(this);
    String value = Double.isNaN(fraction) ? "" : " value=\"" + Numbers.fixed(fraction, 3) + "\"";
    send(Output.html("<progress" + value + "></progress> " + Grid.escape(text), text));
  }

  @Override
  public synchronized void clear() {
    cleared = true;
    if (OPEN.remove(this)) {
      send(new Output(Map.of("text/plain", ""), Map.of()));
    }
  }

  private void send(Output output) {
    host.display(id, output, shown);
    shown = true;
  }
}
