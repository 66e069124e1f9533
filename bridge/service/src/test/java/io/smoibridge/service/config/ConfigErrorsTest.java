package io.smoibridge.service.config;

import static io.smoibridge.service.config.ConfigFiles.MINIMAL;
import static io.smoibridge.service.config.ConfigFiles.problems;
import static io.smoibridge.service.config.ConfigFiles.withPassword;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigErrorsTest {
    @Test
    void allProblemsComeAtOnceWithFileLineKeyAndMend() {
        assertThat(problems("""
                kafka:
                  bootstrap.servers: 127.0.0.1:9092
                  sesion.timeout.ms: 20000
                smp:
                  endpoints: [127.0.0.1]
                  password: ${SMOI_PASSWORD}
                  conections: 2
                routes:
                  - requests: a
                    alow: ["DISP *"]
                dedup-window: 24
                """))
                .containsExactly(
                        "bridge.yaml:3: kafka.sesion.timeout.ms: no such Kafka property; did you mean session.timeout.ms?",
                        "bridge.yaml:5: smp.endpoints: give a list of host:port, not \"127.0.0.1\"",
                        "bridge.yaml:6: smp.password: the environment variable SMOI_PASSWORD is not set; set it, or write ${SMOI_PASSWORD:default}",
                        "bridge.yaml:7: smp.conections: no such setting; did you mean smp.connections?",
                        "bridge.yaml:10: routes[1].alow: no such setting; did you mean allow?",
                        "bridge.yaml:11: dedup-window: give a duration from 1s to 365d, not \"24\"",
                        "bridge.yaml: smp.user: is required; give text");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            kafka.enable.auto.commit: true                        | committed without their replies
            kafka.auto.offset.reset: latest                       | would be skipped
            kafka.isolation.level: read_uncommitted               | aborted requests
            kafka.acks: 1                                         | a claim could be lost
            kafka.transactional.id: mine                          | each instance needs its own
            kafka.group.instance.id: mine                         | each instance needs its own
            kafka.retries: 0                                      | transactions need retries
            kafka.acks: $${env:ACKS}                              | a claim could be lost
            claim-lease: 15s                                      | must be below kafka.session.timeout.ms (15000)
            kafka.session.timeout.ms: 5000                        | claim-lease (5000 ms) must be below
            drain-timeout: 4m                                     | at most half of kafka.max.poll.interval.ms
            events-format: registry                               | needs schema-registry.url
            routes: [{reply-format: registry}]                    | needs schema-registry.url
            routes: [{requests: a}, {requests: a}]                | the topic a is taken by routes[1].requests
            routes: [{requests: a, replies: a}]                   | the topic a is taken by routes[1].requests
            routes: [{requests: a}, {requests: a.ledger}]         | the topic a.ledger is taken
            routes: [{requests: a, replies: b}, {requests: b}]    | the topic b is taken by routes[1].replies
            topics.doubts: smoi.requests                          | the topic smoi.requests is taken
            routes: [{allow: "${UNSET:}"}]                        | is empty; list the commands
            """)
    void whatWouldBreakAPromiseIsRefused(String line, String mend) {
        assertThat(problems(MINIMAL + line))
                .singleElement()
                .asString()
                .startsWith("bridge.yaml:7: ")
                .contains(mend);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            smp.user: other                      | is also given on line 5
            kafka: {}                            | is also given on line 1
            connections: 2                       | did you mean smp.connections?
            DEDUP_WINDOW: 1h                     | did you mean dedup-window?
            kafka.client-id: x                   | did you mean client.id?
            kafka.linger.ms: soon                | Not a number
            kafka.security.protocol: TLS         | SASL_SSL
            kafka.ssl.truststore.location: none  | cannot read
            admin: 127.0.0.1:9464                | is a group
            admin.listen: 127.0.0.1:99999        | give host:port
            smp.connections: 0                   | from 1 to
            smp.charset: UTF-16                  | ASCII-based
            smp.terminal: too-long-a-name        | 1 to 8 ASCII
            smp.tls.ca-file: none.pem            | cannot read
            smp.terminal: ${T:-hall}             | without the shell
            limits.reply-bytes: 1MB              | from 1KB to 512KB
            routes: {requests: a}                | before each item
            catalogue.files: none.yaml           | none.yaml: there is no such file
            schema-registry.user: alone          | both user and password
            schema-registry.token: two words     | without blanks
            dedup-window:\u00a01h                | no-break
            state-dir: "open                     | close the quote
            routes: [{requests: ${TOPIC}}]       | quotes around ${...}
            """)
    void aMistakeIsNamedWithItsMend(String line, String mend) {
        assertThat(problems(MINIMAL + line))
                .singleElement()
                .asString()
                .startsWith("bridge.yaml:7: ")
                .contains(mend);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*s3cr3t",
                "&s3cr3t",
                "!s3cr3t",
                "@s3cr3t",
                "\"s3cr3t",
                "{s3cr3t}",
                "[s3cr3t]",
                "s3cr3t: x",
                "${s3cr3t",
                "\"s3cr3t\\q\"",
                "\"s3cr3t\\n\"",
                "s3cr3t\u0001"
            })
    void aPasswordThatYamlTripsOverIsRefusedAndNotShown(String password) {
        assertThat(problems(withPassword(password)))
                .singleElement()
                .asString()
                .startsWith("bridge.yaml:6: ")
                .doesNotContain("s3cr3t");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kafka.sasl.jaas.config: a.Module required password s3cr3t",
                "kafka.ssl.keystore.pasword: s3cr3t",
                "schema-registry.url: https://user:s3cr3t@127.0.0.1",
                "schema-registry: {password:s3cr3t}"
            })
    void otherSecretsAreNotShownEither(String line) {
        assertThat(problems(MINIMAL + line)).singleElement().asString().doesNotContain("s3cr3t");
    }

    @Test
    void whatIsNoConfigurationIsRefusedQuickly() {
        assertThat(problems("")).singleElement().asString().contains("holds no settings");
        assertThat(problems("a: " + "[".repeat(50_000)))
                .singleElement()
                .asString()
                .contains("nested");
        assertThat(problems("a: &loop {b: *loop, c: *loop}"))
                .singleElement()
                .asString()
                .contains("nested");
        assertThat(problems("#".repeat(2 << 20))).singleElement().asString().contains("larger than 1 MB");
    }
}
