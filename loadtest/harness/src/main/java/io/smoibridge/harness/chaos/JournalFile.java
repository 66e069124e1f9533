package io.smoibridge.harness.chaos;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.simulator.Journal;
import io.smoibridge.simulator.JournalEntry;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Saves the simulator's journal as tab-separated text. */
final class JournalFile {
    private JournalFile() {}

    static void write(Journal journal, Path file) {
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("sequence\tcommand\tmsisdn\tcomment\tamount\tretn\tbalance\tchanged\tconnection\n");
            for (JournalEntry entry : journal) {
                out.write(Stream.of(
                                entry.sequence(),
                                entry.command(),
                                Objects.toString(entry.msisdn(), ""),
                                Objects.toString(entry.comment(), ""),
                                entry.amount(),
                                entry.retn(),
                                entry.balance(),
                                entry.changed(),
                                entry.connection())
                        .map(Object::toString)
                        .collect(Collectors.joining("\t", "", "\n")));
            }
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + file + ": " + e, e);
        }
    }
}
