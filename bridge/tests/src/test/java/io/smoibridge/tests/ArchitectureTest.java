package io.smoibridge.tests;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.smoibridge.client.SmoiClient;
import io.smoibridge.service.config.Configuration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** It lives here because only these tests see every module. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.smoibridge");

    /** The harness runs the bridge as a process, and a simulator that shared the client would share its mistakes. */
    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("codec")
                .definedBy("io.smoibridge.codec..")
                .layer("schemas")
                .definedBy("io.smoibridge.schemas..")
                .layer("caller")
                .definedBy("io.smoibridge.caller..")
                .layer("client")
                .definedBy("io.smoibridge.client..")
                .layer("service")
                .definedBy("io.smoibridge.service..")
                .layer("simulator")
                .definedBy("io.smoibridge.simulator..")
                .layer("harness")
                .definedBy("io.smoibridge.harness..")
                .whereLayer("codec")
                .mayNotAccessAnyLayer()
                .whereLayer("schemas")
                .mayNotAccessAnyLayer()
                .whereLayer("caller")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("client")
                .mayOnlyAccessLayers("codec")
                .whereLayer("service")
                .mayOnlyAccessLayers("codec", "schemas", "caller", "client")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("codec")
                .whereLayer("harness")
                .mayOnlyAccessLayers("codec", "schemas", "caller", "simulator")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.smoibridge.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theServiceIsLayeredFromItsCommandLineDownToItsFoundations() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("cli")
                .definedBy(service("cli"))
                .layer("tools")
                .definedBy(service("tools"))
                .layer("daemon")
                .definedBy(service("daemon"))
                .layer("wiring")
                .definedBy("io.smoibridge.service")
                .layer("watching")
                .definedBy(service("admin", "health", "recovery", "standby"))
                .layer("partition")
                .definedBy(service("partition"))
                .layer("request")
                .definedBy(service("request"))
                .layer("steps")
                .definedBy(service("forwarding", "reply", "consumer", "commit", "doubts", "journal"))
                .layer("state")
                .definedBy(service("smp", "ledger", "topics"))
                .layer("foundations")
                .definedBy(service("config", "context", "kafka", "time", "metrics", "logging", "tracing"))
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("tools")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("daemon")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("wiring")
                .mayOnlyBeAccessedByLayers("daemon")
                .whereLayer("watching")
                .mayOnlyBeAccessedByLayers("wiring", "daemon", "tools")
                .whereLayer("partition")
                .mayOnlyBeAccessedByLayers("wiring", "watching")
                .whereLayer("steps")
                .mayOnlyAccessLayers("state", "foundations")
                .whereLayer("state")
                .mayOnlyAccessLayers("foundations")
                .whereLayer("foundations")
                .mayNotAccessAnyLayer()
                .check(CLASSES.that(resideInAPackage("io.smoibridge.service..")));
    }

    @Test
    void onlyTheWiringAndTheCommandLineSeeTheWholeConfiguration() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "io.smoibridge.service", "..service.config", "..service.daemon", "..service.cli")
                .and()
                .doNotHaveSimpleName("Checkup")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Configuration.class)
                .check(CLASSES);
    }

    @Test
    void theToolsKnowNothingOfTheCommandLine() {
        noClasses()
                .that()
                .resideInAnyPackage(service("tools", "daemon"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(CLASSES);
    }

    /** Otherwise the simulation could not run it, or not replay a seed. */
    @Test
    void theCoreReachesKafkaTheSmpAndTimeOnlyThroughInterfaces() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        service("request", "reply", "forwarding", "smp", "commit", "ledger", "partition", "standby"))
                .and()
                .haveNameNotMatching(".*\\.(Kafka\\w+|LedgerOwner|LagMonitor|SmoiClientTransport)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org.apache.kafka.clients.(admin.*|.*\\.(Kafka)?(Consumer|Producer))|java.time.Clock")
                .orShould()
                .callMethodWhere(target(owner(type(SmoiClient.class))))
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CLASSES);
    }

    /** So that a bridge with tracing off loads none of it. */
    @Test
    void onlyTheClassesThatTracingStartsKnowOpenTelemetry() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.tracing\\.(Otel\\w+|TraceParent)")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.opentelemetry..")
                .check(CLASSES);
    }

    @Test
    void aCallerNeedsNeitherNettyNorReactor() {
        noClasses()
                .that()
                .resideInAnyPackage("io.smoibridge.schemas..", "io.smoibridge.caller..")
                .and()
                .haveNameNotMatching(".*\\.ReactiveCaller(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "reactor..")
                .check(CLASSES);
    }

    @Test
    void theSmoiSideKnowsNothingOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage("io.smoibridge.codec..", "io.smoibridge.client..", "io.smoibridge.simulator..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(CLASSES);
    }

    private static String[] service(String... packages) {
        return Stream.of(packages)
                .map(name -> "io.smoibridge.service." + name + "..")
                .toArray(String[]::new);
    }
}
