package io.smoibridge.service.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.security.authenticator.SaslClientCallbackHandler;
import org.jspecify.annotations.Nullable;

/** Gives a Kafka client the present password at each sign-in, in place of the one that it was made with. Kafka makes it. */
public final class KafkaPasswordHandler extends SaslClientCallbackHandler {
    private static final String LOGIN = "smoi.login";

    private @Nullable KafkaLogin login;

    static void install(Map<String, Object> clientProperties, KafkaLogin login) {
        clientProperties.put(SaslConfigs.SASL_CLIENT_CALLBACK_HANDLER_CLASS, KafkaPasswordHandler.class.getName());
        clientProperties.put(LOGIN, login);
    }

    @Override
    public void configure(Map<String, ?> configs, String mechanism, List<AppConfigurationEntry> entries) {
        super.configure(configs, mechanism, entries);
        login = (KafkaLogin) configs.get(LOGIN);
    }

    @Override
    public void handle(Callback[] callbacks) throws UnsupportedCallbackException {
        super.handle(callbacks);
        for (Callback callback : callbacks) {
            if (callback instanceof PasswordCallback asked) {
                asked.setPassword(requireNonNull(login).password());
            }
        }
    }
}
