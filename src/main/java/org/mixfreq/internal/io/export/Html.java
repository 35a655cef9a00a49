package org.mixfreq.internal.io.export;

import java.util.Base64;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Pictures;

/** Writes HTML that needs no other file and runs no script. */
public final class Html {
  /** The policy makes a browser refuse scripts and anything that lies outside the file. */
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
       content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;
        max-width: 60em; margin: 2em auto; padding: 0 1em }
      body > div > p:first-child > b { font-size: 1.5em }
      table { border-collapse: collapse; margin: 1.6em 0 0.8em !important; font-size: 0.93em }
      caption { font-size: 1.1em; padding-bottom: 0.3em }
      th, td { padding: 0.25em 0.7em; text-align: right; vertical-align: top }
      thead { border-bottom: 1px solid }
      tbody tr:nth-child(even) { background: #f4f4f4 }
      img { margin-top: 1.2em }
      tr, img { break-inside: avoid }
      </style>
      """;

  private Html() {}

  /** Returns a whole page, given its title as plain text and its body as HTML. */
  public static String page(String title, String body) {
    return HEAD
        + "<title>"
        + plain(title)
        + "</title>\n</head>\n<body>\n"
        + body
        + "\n</body>\n</html>\n";
  }

  /** Returns an element that holds a picture of a chart. */
  public static String image(XYChart chart) {
    return "<div><img alt=\""
        + plain(chart.getTitle())
        + "\" width=\""
        + chart.getWidth()
        + "\" style=\"max-width:100%\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(Pictures.png(chart))
        + "\"></div>";
  }

  /** Escapes text for a place that can hold no element, such as an attribute. */
  private static String plain(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
