package io.smoibridge.service.config;

import io.smoibridge.schemas.tls.KeyStores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Whom to trust and what to present on one kind of TLS connection. */
record TlsSettings(Setting<Path> caFile, Setting<Path> keystore, Setting<String> keystorePassword) {

    static TlsSettings under(String prefix) {
        return new TlsSettings(
                Setting.optional(
                        prefix + ".ca-file", Types.PATH, "PEM certificates to trust, in place of the JVM's own."),
                Setting.optional(
                        prefix + ".keystore",
                        Types.PATH,
                        "A PKCS12 or JKS file with a client certificate and its key."),
                Setting.optional(prefix + ".keystore-password", Types.SECRET, "Opens the keystore and its key."));
    }

    /** Empty where the file names neither certificates nor a keystore. */
    Optional<SSLContext> read(ConfigSection file) {
        Optional<Path> trusted = file.find(caFile).map(file::resolve);
        Optional<Path> keys = file.find(keystore).map(file::resolve);
        char[] password = file.find(keystorePassword).orElse("").toCharArray();
        if (trusted.isEmpty() && keys.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(KeyStores.context(
                    keys.map(path -> keyManagers(file, path, password)).orElse(null),
                    trusted.map(path -> trustManagers(file, path)).orElse(null)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no TLS", e);
        }
    }

    private TrustManager @Nullable [] trustManagers(ConfigSection file, Path pem) {
        try {
            return KeyStores.trustCertificates(pem);
        } catch (IOException e) {
            file.error(caFile.key(), "cannot read " + pem + "; check the path and its permissions");
        } catch (GeneralSecurityException e) {
            file.error(caFile.key(), pem + " holds no certificate; give a PEM file with BEGIN CERTIFICATE");
        }
        return null;
    }

    private KeyManager @Nullable [] keyManagers(ConfigSection file, Path path, char[] password) {
        if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
            file.error(keystore.key(), "cannot read " + path + "; check the path and its permissions");
            return null;
        }
        try {
            return KeyStores.keys(path, password);
        } catch (IOException | GeneralSecurityException e) {
            file.error(
                    keystore.key(),
                    "cannot open " + path + "; give a PKCS12 or JKS file, and check " + keystorePassword.key());
            return null;
        }
    }
}
