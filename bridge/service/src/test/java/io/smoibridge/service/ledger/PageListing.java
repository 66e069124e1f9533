package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Every field of a page as text, so that a test's expectation can be read and a difference shows as a line. */
final class PageListing {
    private PageListing() {}

    static List<String> of(long offset, Page page) {
        List<String> lines = new ArrayList<>();
        lines.add("page " + offset + " group=" + page.group());
        page.entries().forEach(entry -> lines.addAll(of(entry)));
        Progress progress = page.progress();
        if (progress != null) {
            lines.add("  progress topic=" + progress.requestTopicId() + " floor=" + progress.floor() + " answered="
                    + Arrays.toString(progress.answered().bounds()));
        }
        return lines;
    }

    private static List<String> of(Entry entry) {
        if (entry instanceof Claim claim) {
            return List.of(
                    "  claim " + claim.requestId() + " " + of(claim.stamp()),
                    "    key=" + claim.key() + " command=" + claim.command() + " sent=" + claim.sent());
        }
        if (entry instanceof Outcome outcome) {
            return List.of(
                    "  outcome " + outcome.requestId() + " " + of(outcome.stamp()),
                    "    " + new String(Wire.REPLY.json(Wire.REPLY.read(outcome.reply())), UTF_8));
        }
        return List.of("  release " + entry.requestId());
    }

    private static String of(Stamp stamp) {
        return "token=" + stamp.token() + " claimedAt=" + stamp.claimedAt()
                + " digest=%016x%016x"
                        .formatted(stamp.content().high(), stamp.content().low())
                + " offset=" + stamp.offset() + " recordTime=" + stamp.recordTime();
    }
}
