package io.smoibridge.service.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.Map;

/** Configurations for tests. */
final class ConfigFiles {
    /** Six lines that end inside {@code smp}, so indented text that follows joins that section. */
    static final String MINIMAL = """
            kafka:
              bootstrap.servers: 127.0.0.1:9092
            smp:
              endpoints: ["127.0.0.1:19999"]
              user: demo
              password: demo
            """;

    private ConfigFiles() {}

    static Configuration parse(String yaml) {
        return Configuration.parse(yaml, "bridge.yaml", Map.of());
    }

    static String withPassword(String password) {
        return MINIMAL.replace("password: demo", "password: " + password);
    }

    static List<String> problems(String yaml) {
        ConfigException refusal = catchThrowableOfType(ConfigException.class, () -> parse(yaml));
        return refusal == null ? List.of() : refusal.problems();
    }
}
