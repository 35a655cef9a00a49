package org.mixfreq.data;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;

/**
 * The requests of one call to FRED's web service. No exception from here has a cause or quotes an
 * address, because every query holds the key.
 */
final class FredService {
  /** The sizes of page that FRED allows, and the most vintages that one request may span. */
  private static final int OBSERVATIONS = 100_000;

  private static final int DATES = 1_000;
  private static final int VINTAGES = 2_000;

  /** FRED's last day of real time. */
  private static final LocalDate FOR_EVER = LocalDate.of(9999, 12, 31);

  private static final int OK = 200;
  private static final int BAD_REQUEST = 400;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int SERVER_ERROR = 500;

  /** Waits of 1, 2, ..., 32 seconds outlast the minute over which FRED counts requests. */
  private static final int RETRIES_AT_LIMIT = 6;

  private static final int RETRIES_AT_ERROR = 2;
  private static final long LONGEST_WAIT_SECONDS = 120;
  private static final long POLL_MILLIS = 100;

  /** It follows no redirect, which would take the key elsewhere. */
  private static final Lazy<HttpClient> CLIENT =
      new Lazy<>(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .followRedirects(HttpClient.Redirect.NEVER)
                  .build());

  /** Where and how to ask, and how to wait before asking again. */
  record Settings(URI address, FredKey key, Duration timeout, Consumer<Duration> pause) {}

  /** A failure that is not the user's, for which a cached copy may stand in. */
  static final class Outage extends RuntimeException {
    private static final long serialVersionUID = 1;

    Outage(String message) {
      super(message);
    }
  }

  private final Settings settings;

  /** Why the service is out of reach, so that a panel does not wait for each of its series. */
  private @Nullable String unreachable;

  FredService(Settings settings) {
    this.settings = settings;
  }

  List<FredDownload.Row> latest(String id) {
    return required(id, observations(id, ""));
  }

  List<FredDownload.Row> asOf(String id, LocalDate date) {
    return required(id, observations(id, realTime(date, date)));
  }

  List<FredDownload.Row> history(String id) {
    List<LocalDate> dates =
        pages(
            id,
            "series/vintagedates",
            "",
            "vintage_dates",
            DATES,
            item -> LocalDate.parse(item.text()));
    List<FredDownload.Row> rows = new ArrayList<>();
    for (int first = 0; first < dates.size(); first += VINTAGES) {
      int next = first + VINTAGES;
      rows.addAll(
          observations(
              id,
              realTime(
                  dates.get(first),
                  next < dates.size() ? dates.get(next).minusDays(1) : FOR_EVER)));
    }
    return required(id, rows);
  }

  private static List<FredDownload.Row> required(String id, List<FredDownload.Row> rows) {
    if (rows.stream().allMatch(row -> Double.isNaN(row.value()))) {
      throw new IllegalArgumentException(
          "FRED has no values of "
              + id
              + " for that time. Check the id, or choose a later vintage.");
    }
    return rows;
  }

  private static String realTime(LocalDate from, LocalDate to) {
    return "&realtime_start=" + from + "&realtime_end=" + to;
  }

  private List<FredDownload.Row> observations(String id, String query) {
    return pages(
        id,
        "series/observations",
        query,
        "observations",
        OBSERVATIONS,
        item ->
            FredDownload.Row.of(
                item.get("date").text(),
                item.get("value").text(),
                item.get("realtime_start").text(),
                item.get("realtime_end").text()));
  }

  private <T> List<T> pages(
      String id, String path, String query, String field, int limit, Function<Json, T> reader) {
    List<T> all = new ArrayList<>();
    int count = -1;
    while (count < 0 || all.size() < count) {
      byte[] body =
          answer(
              id, path + "?series_id=" + id + query + "&limit=" + limit + "&offset=" + all.size());
      try {
        Json page = Json.parse(body);
        int total = page.get("count").integer();
        List<Json> items = page.get(field).items();
        if (total < 0
            || (count >= 0 && total != count)
            || (items.isEmpty() && total > 0)
            || page.get("offset").integer() != all.size()) {
          throw new Outage(
              "FRED's pages of "
                  + id
                  + " do not fit together, as when a release arrives meanwhile");
        }
        count = total;
        items.forEach(item -> all.add(reader.apply(item)));
      } catch (IllegalArgumentException | DateTimeException e) {
        throw new Outage(
            "The answer about "
                + id
                + " is not FRED's data, so a proxy or a login page may be in the way");
      }
    }
    return all;
  }

  /** Asks until there is an answer, waiting longer each time that the service is busy. */
  private byte[] answer(String id, String query) {
    for (int attempt = 0; unreachable == null; attempt++) {
      HttpResponse<byte[]> response = send(query);
      int status = response.statusCode();
      if (status == OK) {
        return response.body();
      }
      boolean limited = status == TOO_MANY_REQUESTS;
      if (!limited && status >= BAD_REQUEST && status < SERVER_ERROR) {
        throw refusal(id, response);
      }
      long seconds =
          response
              .headers()
              .firstValue("Retry-After")
              .filter(text -> text.matches("\\d{1,9}"))
              .map(Long::parseLong)
              .orElse(1L << attempt);
      if (status < BAD_REQUEST
          || attempt >= (limited ? RETRIES_AT_LIMIT : RETRIES_AT_ERROR)
          || seconds > LONGEST_WAIT_SECONDS) {
        throw outOfReach(
            limited
                ? "FRED's limit on requests is still in force"
                : "FRED is not serving data (HTTP " + status + ")");
      }
      settings.pause().accept(Duration.ofSeconds(seconds));
    }
    throw new Outage(unreachable);
  }

  /** Passes on FRED's own reason. A refusal without one comes from something in between. */
  private RuntimeException refusal(String id, HttpResponse<byte[]> response) {
    try {
      String reason =
          settings.key().hidden(Json.parse(response.body()).get("error_message").text());
      return new IllegalArgumentException(
          "FRED refused the request for "
              + id
              + ": \""
              + reason
              + "\" Check "
              + (reason.contains("api_key") ? FredKey.VARIABLE : "the id and the date")
              + ".");
    } catch (IllegalArgumentException e) {
      return outOfReach("FRED is out of reach (HTTP " + response.statusCode() + ")");
    }
  }

  private Outage outOfReach(String reason) {
    unreachable = reason;
    return new Outage(reason);
  }

  /** Waits for the whole body within the time-out, and can be interrupted meanwhile. */
  private HttpResponse<byte[]> send(String query) {
    URI address =
        URI.create(settings.address() + query + "&file_type=json&" + settings.key().parameter());
    long started = System.nanoTime();
    CompletableFuture<HttpResponse<byte[]>> pending =
        CLIENT
            .get()
            .sendAsync(
                HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofByteArray());
    try {
      while (true) {
        Job.checkpoint();
        try {
          return pending.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (Duration.ofNanos(System.nanoTime() - started).compareTo(settings.timeout()) > 0) {
            throw outOfReach(
                "Offline: FRED did not answer within "
                    + Numbers.plain(settings.timeout().toMillis() / 1000.0)
                    + " s");
          }
        } catch (ExecutionException e) {
          throw outOfReach(
              "Offline: FRED cannot be reached ("
                  + Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName()
                  + ")");
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
        }
      }
    } finally {
      pending.cancel(true);
    }
  }

  static void sleep(Duration wait) {
    try {
      Thread.sleep(wait.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      Job.checkpoint();
    }
  }
}
