package io.smoibridge.service.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/** A sign-in by PLAIN or SCRAM, whose password can change while the clients live. Safe for any thread. */
final class KafkaLogin {
    static final String SETTING = "kafka." + SaslConfigs.SASL_JAAS_CONFIG;

    private static final Set<String> MODULES =
            Set.of(PlainLoginModule.class.getName(), ScramLoginModule.class.getName());
    private static final List<String> PLUG_INS = List.of(
            SaslConfigs.SASL_CLIENT_CALLBACK_HANDLER_CLASS,
            SaslConfigs.SASL_LOGIN_CALLBACK_HANDLER_CLASS,
            SaslConfigs.SASL_LOGIN_CLASS);

    /** The mechanism, and all of the JAAS line but the password. */
    private final List<Object> account;

    private volatile String password;

    private KafkaLogin(List<Object> account, String password) {
        this.account = account;
        this.password = password;
    }

    /** Empty for any other sign-in, and where a plug-in or one of Kafka's config providers has a part in it. */
    static Optional<KafkaLogin> of(Map<String, String> properties) {
        String jaas = properties.get(SaslConfigs.SASL_JAAS_CONFIG);
        if (jaas == null || jaas.contains("${") || PLUG_INS.stream().anyMatch(properties::containsKey)) {
            return Optional.empty();
        }
        AppConfigurationEntry entry = JaasContext.loadClientContext(
                        Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas)))
                .configurationEntries()
                .get(0);
        Map<String, ?> options = new HashMap<>(entry.getOptions());
        Object password = options.remove("password");
        if (password == null || !MODULES.contains(entry.getLoginModuleName())) {
            return Optional.empty();
        }
        String mechanism = properties.getOrDefault(SaslConfigs.SASL_MECHANISM, "");
        return Optional.of(new KafkaLogin(
                List.of(mechanism, entry.getLoginModuleName(), entry.getControlFlag(), options), password.toString()));
    }

    boolean isSameAccount(KafkaLogin other) {
        return account.equals(other.account);
    }

    /** Returns whether that changes it. */
    boolean takePasswordOf(KafkaLogin other) {
        boolean changed = !password.equals(other.password);
        password = other.password;
        return changed;
    }

    char[] password() {
        return password.toCharArray();
    }
}
