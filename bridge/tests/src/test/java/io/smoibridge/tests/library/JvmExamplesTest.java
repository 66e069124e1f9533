package io.smoibridge.tests.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.harness.host.Child;
import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.host.Waits;
import io.smoibridge.harness.stack.Names;
import io.smoibridge.simulator.Fault;
import io.smoibridge.simulator.Simulator;
import io.smoibridge.simulator.SimulatorSettings;
import io.smoibridge.tests.fixture.Rig;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the README's lines and the examples as they stand, and runs each in a JVM that has no Reactor. */
class JvmExamplesTest {
    private static final Names DEFAULTS = Names.STANDARD;

    private static final String README = """
            import io.smoibridge.caller.*;
            import io.smoibridge.schemas.*;

            public class Readme {
                public static void main(String[] args) {
                    String broker = args[0];
                    %s
                }
            }
            """;

    private static final String SPRING_APPLICATION = """
            import example.TopUpConfiguration;
            import org.springframework.context.annotation.AnnotationConfigApplicationContext;

            public class Shop {
                public static void main(String[] args) {
                    System.setProperty("spring.kafka.bootstrap-servers", args[0]);
                    try (var context = new AnnotationConfigApplicationContext(TopUpConfiguration.class)) {
                        var topUps = context.getBean(TopUpConfiguration.TopUps.class);
                        System.out.println("first " + topUps.pay("spring-1", args[1], 500).join());
                        System.out.println("again " + topUps.pay("spring-1", args[1], 500).join());
                        System.out.println("stranger " + topUps.pay("spring-2", "1", 500).join());
                    }
                }
            }
            """;

    private static final String LAUNCHER = """
        import java.io.File;
        import java.net.*;
        import java.util.*;

        public class Launcher {
            public static void main(String[] args) throws Exception {
                List<URL> jars = new ArrayList<>();
                for (String jar : args[2].split(File.pathSeparator)) {
                    jars.add(new File(jar).toURI().toURL());
                }
                ClassLoader loader = new URLClassLoader(jars.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
                Thread.currentThread().setContextClassLoader(loader);
                loader.loadClass("Verdicts").getMethod("main", String[].class).invoke(null, (Object) args);
            }
        }
        """;

    private static final String VERDICTS = """
        import io.smoibridge.caller.*;
        import java.time.Duration;

        public class Verdicts {
            public static void main(String[] args) {
                System.out.println(org.apache.kafka.common.Uuid.class.getResource("Uuid.class"));
                try (SmoiCaller smoi = SmoiCaller.connect(args[0])) {
                    for (String id : new String[] {"first", "second"}) {
                        var topUp = Commands.topUp(id, args[1], 5);
                        var verdict = smoi.send(topUp).thenCompose(reply -> smoi.verdict(topUp, Duration.ofMinutes(1)));
                        System.out.println(id + " " + verdict.join().orElseThrow().getState());
                    }
                }
            }
        }
        """;

    @AutoClose
    private static final Rig rig =
            new Rig(SimulatorSettings.builder().logRows(100).build());

    @TempDir
    static Path folder;

    @BeforeAll
    static void compileAndStart() throws IOException {
        rig.settings()
                .addRoute(Map.of("requests", DEFAULTS.requests(), "replies", DEFAULTS.replies()))
                .set("topics.doubts", DEFAULTS.doubts())
                .set("topics.journal", rig.names().journal())
                .set("catalogue.files", List.of("unconfirmed-log"))
                .set("settle.time-zone", "UTC")
                .set("settle.first-ask-after", "100ms");
        rig.workspace().start(() -> JvmExamplesTest::dropTheDefaultTopics);
        var bridge = rig.launchProcess("bridge");
        String[] arguments = Stream.of(
                        "-Werror",
                        "-Xlint:all,-classfile,-path",
                        "-proc:none",
                        "-cp",
                        classPath(),
                        "-d",
                        folder,
                        Files.writeString(folder.resolve("Readme.java"), README.formatted(readmeLines())),
                        Files.writeString(folder.resolve("Shop.java"), SPRING_APPLICATION),
                        Files.writeString(folder.resolve("Launcher.java"), LAUNCHER),
                        Files.writeString(folder.resolve("Verdicts.java"), VERDICTS),
                        Home.folder().resolve("examples/java/TopUp.java"),
                        Home.folder().resolve("examples/java/Billing.java"),
                        Home.folder().resolve("examples/spring/TopUpConfiguration.java"))
                .map(Object::toString)
                .toArray(String[]::new);
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int exitCode = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments);
        assertThat(exitCode).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        Files.move(
                folder.resolve("Launcher.class"),
                Files.createDirectory(folder.resolve("launcher")).resolve("Launcher.class"));
        bridge.awaitReady();
    }

    /** The broker is shared, and the rig drops only the topics under its own prefix. */
    private static void dropTheDefaultTopics() {
        List<String> topics = List.of(DEFAULTS.requests(), DEFAULTS.ledger(), DEFAULTS.replies(), DEFAULTS.doubts());
        Waits.result("topics to be deleted", rig.admin().deleteTopics(topics).all());
    }

    @Test
    void theReadmesFiveLinesPay() throws IOException {
        assertThat(readmeLines()).hasLineCount(5);
        assertThat(run("Readme")).contains("SUCCEEDED", "LASTBALANCE=" + (Simulator.openingBalance(1234) + 500));
    }

    @Test
    void theJavaExamplesFollowALostAckToItsVerdictAndBookIt() throws IOException {
        rig.smp().faults().next(1, Fault.closeLink());

        assertThat(run("example.TopUp", "java-1", Simulator.msisdn(1), "500")).contains("Settled as APPLIED");
        assertPaidOnce(1);
        assertThat(run("example.Billing", rig.names().journal())).contains(Simulator.msisdn(1) + " 500\n");
    }

    /** As in a Spring Boot jar, the system's class loader sees none of it. */
    @Test
    void verdictsComeOnTheOldestLibrariesAndFromInsideAnApplicationsOwnClassLoader() throws IOException {
        List<String> jars;
        try (Stream<Path> oldest = Files.list(Home.folder().resolve("bridge/tests/target/oldest"))) {
            jars = Stream.concat(
                            oldest.map(Path::toString), Stream.of(classPath().split(File.pathSeparator, -1)))
                    .toList();
        }
        rig.smp().faults().next(2, command -> command.isWrite(), Fault.garbleAck());

        assertThat(runOn(
                        folder.resolve("launcher").toString(),
                        "Launcher",
                        Simulator.msisdn(3),
                        folder + File.pathSeparator + String.join(File.pathSeparator, jars)))
                .contains("kafka-clients-3.9.1", "first APPLIED", "second APPLIED");
    }

    @Test
    void theSpringExamplePaysAnOrderOnce() throws IOException {
        assertThat(run("Shop", Simulator.msisdn(2))).contains("first PAID", "again PAID", "stranger NOT_PAID");
        assertPaidOnce(2);
    }

    private static void assertPaidOnce(int subscriber) {
        assertThat(rig.smp()
                        .subscriber(Simulator.msisdn(subscriber))
                        .orElseThrow()
                        .balance())
                .isEqualTo(Simulator.openingBalance(subscriber) + 500);
    }

    private static String run(String mainClass, String... arguments) throws IOException {
        return runOn(folder + File.pathSeparator + classPath(), mainClass, arguments);
    }

    private static String runOn(String classPath, String mainClass, String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Home.javaTool("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        command.addAll(List.of("-cp", classPath, mainClass, rig.broker().bootstrapServers()));
        command.addAll(List.of(arguments));
        Path output = folder.resolve(mainClass + ".out");
        try (Child child = Child.start(
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile()))) {
            int exitCode = child.awaitExit();
            assertThat(exitCode).as(Files.readString(output)).isZero();
        }
        return Files.readString(output);
    }

    private static String readmeLines() throws IOException {
        return Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Home.folder().resolve("README.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** The library, what it depends on, and Spring's container. */
    private static String classPath() {
        return Stream.of(
                        io.smoibridge.caller.SmoiCaller.class,
                        io.smoibridge.schemas.Request.class,
                        org.apache.avro.Schema.class,
                        org.apache.kafka.clients.producer.Producer.class,
                        com.fasterxml.jackson.core.JsonFactory.class,
                        com.fasterxml.jackson.databind.ObjectMapper.class,
                        com.fasterxml.jackson.annotation.JsonProperty.class,
                        org.slf4j.Logger.class,
                        org.jspecify.annotations.Nullable.class,
                        org.apache.commons.logging.Log.class,
                        org.springframework.aop.Advisor.class,
                        org.springframework.beans.BeansException.class,
                        org.springframework.context.ApplicationContext.class,
                        org.springframework.core.Ordered.class,
                        org.springframework.expression.Expression.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .map(jar -> Path.of(URI.create(jar.toString())).toString())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
