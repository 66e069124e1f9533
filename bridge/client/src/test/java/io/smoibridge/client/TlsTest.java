package io.smoibridge.client;

import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.ScriptedSmp.OK;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    private static SSLContext localhost;

    @RegisterExtension
    final Rig rig = new Rig();

    /** A context that presents, and trusts, a certificate for the name localhost alone. */
    @BeforeAll
    static void makeCertificate(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("smp.p12");
        List<String> keytool = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        keytool.addAll(
                List.of("-genkeypair -keyalg EC -storepass changeit -dname CN=smp -ext san=dns:localhost".split(" ")));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(file.toFile(), "changeit".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, "changeit".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        localhost = SSLContext.getInstance("TLS");
        localhost.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    }

    @Test
    void commandsRunOverTls() throws Exception {
        ScriptedSmp smp = secureSmp();
        Outcome call = Outcome.ofTopUp(
                rig.ready(Rig.settings("localhost:" + smp.port()).tls(localhost)));
        smp.next().ack(OK);

        assertThat(call.only().retn()).isZero();
    }

    @Test
    void noLoginGoesToAHostThatTheCertificateDoesNotName() throws Exception {
        ScriptedSmp smp = secureSmp();
        SmoiClient client = rig.start(Rig.settings(smp.endpoint()).tls(localhost));

        until(() -> smp.peers.size() >= 3 || client.capacity() > 0);

        assertThat(smp.logins).isEmpty();
        assertThat(rig.warnings()).singleElement().asString().contains("Cannot connect", "127.0.0.1");
    }

    @Test
    void theProbeTellsAnUntrustedCertificateFromATcpFailure() throws Exception {
        SmoiSettings settings = Rig.settings("localhost:" + secureSmp().port())
                .tls(SSLContext.getDefault())
                .build();
        Endpoint endpoint = settings.endpoints().get(0);

        assertThat(ProbeTest.summary(SmoiProbe.run(settings, endpoint))).containsExactly("TCP passed", "TLS failed");
        assertThat(ProbeTest.summary(
                        SmoiProbe.run(settings.toBuilder().tls(localhost).build(), endpoint)))
                .containsExactly("TCP passed", "TLS passed", "LOGIN passed", "LOGOUT passed");
    }

    private ScriptedSmp secureSmp() throws IOException {
        return rig.own(new ScriptedSmp(
                localhost.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress())));
    }
}
