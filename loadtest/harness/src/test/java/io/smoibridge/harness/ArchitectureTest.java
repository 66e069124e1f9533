package io.smoibridge.harness;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** It lives here because only the harness's tests see every module. */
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
                .whereLayer("client")
                .mayOnlyAccessLayers("codec")
                .whereLayer("service")
                .mayOnlyAccessLayers("codec", "schemas", "client")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("codec")
                .whereLayer("harness")
                .mayOnlyAccessLayers("codec", "schemas", "simulator")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.smoibridge.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theServiceDependsFromItsToolsThroughThePipelineDownToItsFoundations() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("program")
                .definedBy(service("cli", "check", "send", "doubts", "access", "admin", "logging", "terminal"))
                .layer("wiring")
                .definedBy("io.smoibridge.service")
                .layer("pipeline")
                .definedBy(service("pipeline"))
                .layer("steps")
                .definedBy(service("intake", "admission", "claims", "commit", "reply"))
                .layer("state")
                .definedBy(service("ledger", "topics"))
                .layer("foundations")
                .definedBy(service("config", "kafka", "metrics", "order"))
                .whereLayer("program")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("wiring")
                .mayOnlyBeAccessedByLayers("program")
                .whereLayer("pipeline")
                .mayOnlyBeAccessedByLayers("wiring")
                .whereLayer("state")
                .mayOnlyAccessLayers("foundations")
                .whereLayer("foundations")
                .mayNotAccessAnyLayer()
                .check(CLASSES.that(resideInAPackage("io.smoibridge.service..")));
    }

    @Test
    void aCallerNeedsNeitherNettyNorReactor() {
        noClasses()
                .that()
                .resideInAPackage("io.smoibridge.schemas..")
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
