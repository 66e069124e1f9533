package io.smoibridge.tests.callers;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.tests.fixture.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A caller's program, started in the project's folder. */
record ClientProcess(Child process, Path output) {
    private static final String REPLY = "reply ";

    static ClientProcess start(Rig rig, List<String> command) {
        Path output = rig.workspace().resolve("client-" + UUID.randomUUID());
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(Home.folder().toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        return new ClientProcess(rig.workspace().start(() -> Child.start(builder)), output);
    }

    /** Waits for the end, and returns all that it printed. */
    String finish(int expectedExitCode) throws IOException {
        boolean ended = Waits.within(Waits.PATIENCE, () -> !process.isAlive());
        String printed = Files.readString(output);
        assertThat(ended).as(printed).isTrue();
        assertThat(process.awaitExit()).as(printed).isEqualTo(expectedExitCode);
        return printed;
    }

    /** Waits for the end, and returns the JSON of each line that begins with "reply". */
    List<JsonNode> replies() throws IOException {
        List<JsonNode> replies = new ArrayList<>();
        for (String line : finish(0).lines().toList()) {
            if (line.startsWith(REPLY)) {
                replies.add(new ObjectMapper().readTree(line.substring(REPLY.length())));
            }
        }
        return replies;
    }
}
