package io.smoibridge.tests.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A fresh self-signed certificate for 127.0.0.1, as a keystore, a PEM file, and a context that presents and trusts it. */
record Certificate(Path keystore, Path pem, SSLContext context) {
    static final String PASSWORD = "store-s3cr3t";

    static Certificate makeIn(Path folder) throws IOException, InterruptedException, GeneralSecurityException {
        Path keystore = folder.resolve("keystore.p12");
        ProcessBuilder keytool = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        keytool.command()
                .addAll(List.of(
                        "-genkeypair -alias own -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ", -1)));
        keytool.command().addAll(List.of("-keystore", keystore.toString(), "-storepass", PASSWORD));
        assertThat(keytool.start().waitFor()).isZero();

        KeyStore store = KeyStore.getInstance(keystore.toFile(), PASSWORD.toCharArray());
        String encoded = Base64.getMimeEncoder()
                .encodeToString(store.getCertificate("own").getEncoded());
        Path pem = Files.writeString(
                folder.resolve("ca.pem"), "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return new Certificate(keystore, pem, context);
    }
}
