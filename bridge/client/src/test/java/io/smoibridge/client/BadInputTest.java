package io.smoibridge.client;

import static io.smoibridge.client.Rig.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.frame.SessionControl;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final SmoiSettingsBuilder settings = Rig.settings(rig.smp().endpoint());

    @ParameterizedTest
    @ValueSource(strings = {"", "smp", "smp:", ":80", "smp:0", "smp:65536", "tcp://smp:80", "::1:80", "a b:80"})
    void aMalformedEndpointIsRefused(String text) {
        assertThatThrownBy(() -> Endpoint.parse(text)).hasMessageContaining("host:port");
    }

    @ParameterizedTest
    @ValueSource(strings = {"smp-1.example:19999", "[::1]:80"})
    void anEndpointPrintsAsItIsWritten(String text) {
        assertThat(Endpoint.parse(text)).hasToString(text);
    }

    @Test
    void aBadSettingIsRefusedByName() {
        assertThatThrownBy(() -> SmoiSettings.builder().build()).hasMessageContaining("endpoints");
        assertThatThrownBy(() -> settings.connections(0)).hasMessageContaining("connections");
        assertThatThrownBy(() -> settings.terminal("ninechars")).hasMessageContaining("terminal");
        assertThatThrownBy(() -> settings.ackTimeout(Duration.ZERO)).hasMessageContaining("ack-timeout");
        assertThatThrownBy(() -> settings.charset(StandardCharsets.UTF_16)).hasMessageContaining("charset");
        assertThatThrownBy(() -> settings.logoutControl(SessionControl.DLGLGN)).hasMessageContaining("logout-control");
        assertThatThrownBy(() -> settings.password(Rig.PASSWORD + "\\").build())
                .hasMessageContaining("password")
                .hasMessageNotContaining(Rig.PASSWORD);
    }

    @Test
    void settingsDoNotChangeWithTheirBuilderNorShowThePassword() {
        SmoiSettings built = settings.connections(3).build();
        settings.connections(4);
        built.toBuilder().connections(5);

        assertThat(built.connections()).isEqualTo(3);
        assertThat(built.toBuilder().build())
                .usingRecursiveComparison()
                .ignoringFields("values.catalogue")
                .isEqualTo(built);
        assertThat(built.toString()).doesNotContain(Rig.PASSWORD);
    }

    @Test
    void whatCouldNotBeFramedIsRefusedBeforeItIsSent() {
        SmoiClient client = rig.start(settings);
        CommandSpec spec = CommandSpec.uncatalogued("SET PPS NOTE");
        Command huge = new Command(spec.name(), Map.of("TEXT", Value.text("x".repeat(65_500))));

        assertThatThrownBy(() -> client.prepare(spec, huge, null)).isInstanceOf(CommandTooLargeException.class);
        assertThatThrownBy(() -> client.prepare(spec, spec.bind(Map.of()), "ninechars"))
                .hasMessageContaining("terminal");
        assertThatThrownBy(() -> client.prepare(spec, new Command("LOGOUT", Map.of()), null))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> client.send(Rig.topUp(rig.start(settings), "foreign")))
                .hasMessageContaining("another client");
    }

    @Test
    void executeNamesTheMistake() {
        SmoiClient client = rig.start(settings);

        assertThatThrownBy(() -> client.execute("DISP PPS ACNTINF", Map.of()).block(LONG))
                .hasMessageContaining("did you mean DISP PPS ACNTINFO");
        assertThatThrownBy(() -> client.execute("MODI PPS BALANCE", Map.of("MSISDN", "139", "INCRMENT", 1.5))
                        .block(LONG))
                .hasMessageContaining("INCRMENT");
    }
}
