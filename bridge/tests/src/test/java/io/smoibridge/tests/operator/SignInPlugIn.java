package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;

/** A jar that hands Kafka's client its credentials, as a cloud's sign-in library does. No class path has its class. */
final class SignInPlugIn {
    static final String CLASS = "com.example.SignIn";

    private static final String SOURCE = """
            package com.example;

            import java.util.*;
            import javax.security.auth.callback.*;
            import javax.security.auth.login.AppConfigurationEntry;

            public class SignIn implements org.apache.kafka.common.security.auth.AuthenticateCallbackHandler {
                public void configure(Map<String, ?> settings, String mechanism, List<AppConfigurationEntry> jaas) {}

                public void handle(Callback[] callbacks) {
                    for (Callback callback : callbacks) {
                        if (callback instanceof NameCallback name) name.setName("%s");
                        if (callback instanceof PasswordCallback password) password.setPassword("%s".toCharArray());
                    }
                }

                public void close() {}
            }
            """;

    private SignInPlugIn() {}

    /** Returns a folder that holds the jar alone. */
    static Path build(Path folder, String user, String password) throws IOException {
        Path plugIns = Files.createDirectories(folder.resolve("plugins"));
        Path source = Files.writeString(folder.resolve("SignIn.java"), SOURCE.formatted(user, password));
        String classes = folder.resolve("classes").toString();
        run("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source.toString());
        run("jar", "cf", plugIns.resolve("sign-in.jar").toString(), "-C", classes, ".");
        return plugIns;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .as(tool)
                .isZero();
    }
}
