package io.smoibridge.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.avro.util.ClassSecurityValidator;
import org.junit.jupiter.api.Test;

class GeneratedClassesTest {
    /** A caller that has never heard of Wire. It runs in a JVM of its own, since trust is global. */
    static final class Caller {
        private Caller() {}

        public static void main(String[] args) throws IOException {
            Reply built = Reply.newBuilder()
                    .setStatus(Status.FAILED)
                    .setSource(new Source("t", 0, 1L))
                    .build();
            Reply read = Reply.fromByteBuffer(Reply.newBuilder(built).build().toByteBuffer());
            Request request = Request.newBuilder()
                    .setRequestId("a")
                    .setCommand("C")
                    .setParams(Map.of("MSISDN", new Range("1", 2L)))
                    .build();
            Object range =
                    Request.fromByteBuffer(request.toByteBuffer()).getParams().get("MSISDN");
            System.out.print(read.getStatus() + " " + ((Range) range).getTo());
        }
    }

    @Test
    void workInAJvmWithNoFlags() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process caller = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Caller.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(caller.getInputStream().readAllBytes(), UTF_8)).endsWith("FAILED 2");
        assertThat(caller.waitFor()).isZero();
    }

    @Test
    void leaveEveryOtherClassUntrusted() {
        assertThat(Samples.request().getSchema()).isNotNull();

        assertThat(ClassSecurityValidator.getGlobal().isTrusted(Doubt.class)).isTrue();
        assertThat(ClassSecurityValidator.getGlobal().isTrusted(String.class)).isTrue();
        assertThatThrownBy(() -> ClassSecurityValidator.validate(File.class)).isInstanceOf(SecurityException.class);
        assertThatThrownBy(() -> ClassSecurityValidator.validate(DoubtKeys.class))
                .isInstanceOf(SecurityException.class);
    }

    @Test
    void aRequestPrintsNoParameterValues() {
        Request request = new Request("a", "CHGTRIG CHRG ACNT", Map.of("CARDPIN", "998877"), Samples.NOON, false);

        assertThat(request.toString()).contains("CHGTRIG CHRG ACNT", "CARDPIN").doesNotContain("998877");
    }

    @Test
    void bringNeitherNettyNorReactor() {
        assertThat(System.getProperty("java.class.path"))
                .contains("kafka-clients")
                .doesNotContain("netty-", "reactor-");
    }

    @Test
    void aDoubtsKeyIsReadable() {
        assertThat(DoubtKeys.of("smoi.requests", 3, "a/b")).asString(UTF_8).isEqualTo("smoi.requests/3/a/b");
    }
}
