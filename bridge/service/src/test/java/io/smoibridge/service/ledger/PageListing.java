package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.wire.Wire;
import io.smoibridge.service.ledger.Entry.Claim;
import io.smoibridge.service.ledger.Entry.Conclusion;
import io.smoibridge.service.ledger.Entry.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** Every field of a page as text, so that a test's expectation can be read and a difference shows as a line. */
final class PageListing {
    private PageListing() {}

    /** Writes {@code ledger.txt} beside the {@code ledger.records} of each folder. It is to run on a release's jars. */
    public static void main(String[] folders) throws IOException {
        for (String folder : folders) {
            List<String> lines = new ArrayList<>();
            for (String record : Files.readAllLines(Path.of(folder, "ledger.records"))) {
                String[] fields = record.split(" ", -1);
                lines.addAll(of(
                        Long.parseLong(fields[0]),
                        PageFormat.read(Base64.getDecoder().decode(fields[3]))));
            }
            Files.write(Path.of(folder, "ledger.txt"), lines);
        }
    }

    /** What format 2 added is listed only where it is set, so that a listing of format 1 stays as it is. */
    static List<String> of(long offset, Page page) {
        List<String> lines = new ArrayList<>();
        lines.add("page " + offset + " group=" + page.group());
        if (page.number() != Page.UNNUMBERED) {
            lines.add("  number=" + page.number() + " previousWrittenAt="
                    + page.previous().writtenAt() + " previousWindow="
                    + page.previous().windowMillis());
        }
        page.entries().forEach(entry -> lines.addAll(of(entry)));
        Progress progress = page.progress();
        if (progress != null) {
            lines.add("  progress topic=" + progress.requestTopicId() + " floor=" + progress.floor() + " answered="
                    + Arrays.toString(progress.answered().bounds()));
            ReadMark mark = progress.readMark();
            if (!mark.equals(ReadMark.NONE)) {
                lines.add("    read offset=" + mark.offset() + " leaderEpoch=" + mark.leaderEpoch());
            }
            Homes homes = progress.homes();
            if (homes != null) {
                lines.add("    homes base=" + homes.base() + " counts=" + homes.counts() + " since=" + homes.since()
                        + " forwardedAt=" + progress.forwardedAt());
            }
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
            return List.of("  outcome " + outcome.requestId() + " " + of(outcome.stamp()), reply(outcome.reply()));
        }
        if (entry instanceof Conclusion conclusion) {
            return List.of("  conclusion " + conclusion.requestId(), reply(conclusion.reply()));
        }
        return List.of("  release " + entry.requestId());
    }

    private static String reply(byte[] reply) {
        return "    " + new String(Wire.REPLY.json(Wire.REPLY.read(reply)), UTF_8);
    }

    private static String of(ClaimMetadata stamp) {
        return "token=" + stamp.token() + " claimedAt=" + stamp.claimedAt()
                + " digest=%016x%016x"
                        .formatted(stamp.content().high(), stamp.content().low())
                + (stamp.origin() == ClaimMetadata.HERE ? "" : " origin=" + stamp.origin())
                + " offset=" + stamp.offset() + " recordTime=" + stamp.recordTime();
    }
}
