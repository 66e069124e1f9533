package io.smoibridge.schemas.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Loads TLS material for the serdes and for the service. It is public for the service's sake; callers need not use it. */
public final class KeyStores {
    private KeyStores() {}

    /** Null keys present no certificate, and null trust means the JVM's own. */
    public static SSLContext context(KeyManager @Nullable [] keys, TrustManager @Nullable [] trust)
            throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys, trust, null);
        return context;
    }

    /** Reads a PKCS12 or JKS file, whose key has the store's password. */
    public static KeyManager[] keys(Path file, char @Nullable [] password)
            throws IOException, GeneralSecurityException {
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(KeyStore.getInstance(file.toRealPath().toFile(), password), password);
        return factory.getKeyManagers();
    }

    /** Reads a PEM, PKCS12 or JKS file, and tells which from its content. */
    public static TrustManager[] trust(Path file, char @Nullable [] password)
            throws IOException, GeneralSecurityException {
        boolean pem = Files.readString(file, ISO_8859_1).contains("-----BEGIN CERTIFICATE-----");
        return pem ? trustCertificates(file) : trusting(KeyStore.getInstance(file.toFile(), password));
    }

    /** Reads a file of X.509 certificates, and refuses one that holds none. */
    public static TrustManager[] trustCertificates(Path file) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (InputStream in = Files.newInputStream(file)) {
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("certificate-" + store.size(), certificate);
            }
        }
        if (store.size() == 0) {
            throw new CertificateException("The file holds no certificate");
        }
        return trusting(store);
    }

    private static TrustManager[] trusting(KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }
}
