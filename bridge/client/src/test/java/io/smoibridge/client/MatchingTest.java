package io.smoibridge.client;

import static io.smoibridge.client.Rig.until;
import static io.smoibridge.client.ScriptedSmp.OK;
import static io.smoibridge.client.ScriptedSmp.frame;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.client.ScriptedSmp.Peer;
import io.smoibridge.client.ScriptedSmp.Request;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Message;
import io.smoibridge.codec.mml.Value;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MatchingTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final ScriptedSmp smp = rig.smp();
    private final SmoiSettingsBuilder settings = Rig.settings(smp.endpoint());

    @Test
    void acksInAnyOrderReachTheirOwnCalls() throws Exception {
        SmoiClient client = rig.ready(settings.connections(2).sessionsPerConnection(3));
        List<Outcome> calls = IntStream.range(0, 150)
                .mapToObj(i -> new Outcome(client.send(Rig.topUp(client, "call" + i))))
                .toList();
        List<Request> requests = new ArrayList<>();
        while (requests.size() < calls.size()) {
            requests.add(smp.next());
        }
        assertThat(client.inFlight()).isEqualTo(150);
        assertThat(requests.stream().map(Request::session).distinct()).hasSize(6);
        assertThat(requests.stream().map(request -> List.of(request.peer(), request.transaction())))
                .doesNotHaveDuplicates();

        Collections.shuffle(requests, new Random(1));
        requests.forEach(request -> request.ack(OK + ", " + request.text().replaceAll(".*(COMMENT=\"\\w+\").*", "$1")));

        for (int i = 0; i < calls.size(); i++) {
            assertThat(calls.get(i).only().params()).containsEntry("COMMENT", "call" + i);
        }
        assertThat(client.inFlight()).isZero();
    }

    @Test
    void framesThatOnlyResembleTheAckCompleteNothing() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome first = Outcome.ofTopUp(client);
        Request answered = smp.next();
        answered.ack(OK);
        first.only();
        Outcome second = Outcome.ofTopUp(client);
        Request open = smp.next();

        answered.ack(OK + ", WHICH=doubled");
        open.peer()
                .write(frame(open.session(), "DLGCON", "FFFFFFF0", "TXEND", OK + ", WHICH=unknown")
                        + frame("FFFFFFF1", "DLGCON", open.transaction(), "TXEND", OK + ", WHICH=foreign")
                        + frame("00000000", "DLGCON", open.transaction(), "TXEND", OK + ", WHICH=sessionless")
                        + frame(open.session(), "DLGCON", open.transaction(), "TXBEG", open.text()));
        open.ack("MON:LOAD=3");
        open.ack(OK + ", WHICH=own");

        assertThat(second.only().params()).containsEntry("WHICH", "own");
        assertThat(first.parts).hasSize(1);
    }

    @Test
    void notifyIsPassedOnAndCompletesNothingEvenUnderTheIdsOfACall() throws Exception {
        SmoiClient client = rig.ready(settings);
        Outcome notified = new Outcome(client.notifications().take(1));
        Outcome call = Outcome.ofTopUp(client);
        Request request = smp.next();

        request.ack("NOTIFY:LOW PPS BALANCE: MSISDN=13900000001");
        request.ack(OK);

        assertThat(notified.only().command()).isEqualTo("LOW PPS BALANCE");
        assertThat(call.only().kind()).isEqualTo(Message.Kind.ACK);
    }

    @Test
    void anAckThatIsNotUnderstoodIsPassedOnRaw() throws Exception {
        Outcome call = Outcome.ofTopUp(rig.ready(settings));
        smp.next().ack("what? \"no");

        assertThat(call.only().understood()).isFalse();
        assertThat(call.only().text()).startsWith("what? \"no");
    }

    @Test
    void fieldHabitsAreReadAByteAtATime() throws Exception {
        Outcome call = Outcome.ofTopUp(rig.ready(settings.verifyChecksum(false)));
        Request request = smp.next();
        String body =
                "1.00ZXG10000PPS     %sdlgconFFFF%stxend     ACK:MODI    PPS     BALANCE : RETN=000000, DESC=fine!"
                        .formatted(
                                request.session().toLowerCase(Locale.ROOT),
                                request.transaction().toLowerCase(Locale.ROOT));
        String stream =
                ScriptedSmp.HEARTBEAT.repeat(8) + ";\r\n" + "`SC`%04x%s0badc0de;".formatted(body.length(), body);

        stream.chars().forEach(c -> request.peer().write(Character.toString(c)));

        assertThat(call.only().retn()).isZero();
        assertThat(call.only().desc()).isEqualTo("fine!");
    }

    @Test
    void version101CarriesItsLanguageAndGbkText() throws Exception {
        Charset gbk = Charset.forName("GBK");
        SmoiClient client =
                rig.ready(settings.version(Version.V1_01).language("Chinese").charset(gbk));
        Outcome call = new Outcome(client.send(Rig.topUp(client, "充值")));
        Request request = smp.next();
        // The second byte of this character is a backslash.
        request.ack(new String("ACK:MODI PPS BALANCE: DESC=\"\u4e57\", RETN=0".getBytes(gbk), ISO_8859_1));

        assertThat(request.header()).isEqualTo("1.01internalPPS     Chinese ");
        assertThat(request.text()).contains("COMMENT=\"\u00b3\u00e4\u00d6\u00b5\"");
        assertThat(call.only().desc()).isEqualTo("\u4e57");
    }

    @Test
    void aCallMayNameItsTerminalAndQuotingCanBeOff() throws Exception {
        SmoiClient client = rig.ready(settings.quoteStrings(false));
        CommandSpec spec = Catalogue.confirmed().find("DISP PPS ACNTINFO");
        Outcome call =
                new Outcome(client.send(client.prepare(spec, spec.bind(Map.of("MSISDN", Value.text("139"))), "hall7")));
        Request request = smp.next();
        request.ack(OK);

        call.only();
        assertThat(request.header()).isEqualTo("1.00hall7   PPS     ");
        assertThat(request.text()).isEqualTo("DISP PPS ACNTINFO:MSISDN=139");
        assertThat(smp.logins.get(0).header()).isEqualTo("1.00internalSRVM    ");
    }

    @Test
    void aCorruptFrameClosesItsOwnConnectionAfterTheAcksBeforeIt() throws Exception {
        SmoiClient client = rig.ready(settings.connections(2).transactionsPerSession(2));
        List<Outcome> calls =
                Stream.generate(() -> Outcome.ofTopUp(client)).limit(4).toList();
        List<Request> requests = List.of(smp.next(), smp.next(), smp.next(), smp.next());
        Request good = requests.get(0);
        Peer broken = good.peer();
        Request bad = requests.stream()
                .skip(1)
                .filter(request -> request.peer() == broken)
                .findFirst()
                .orElseThrow();

        broken.write(frame(good.session(), "DLGCON", good.transaction(), "TXEND", OK)
                + frame(bad.session(), "DLGCON", bad.transaction(), "TXEND", OK).replace("RETN=0", "RETN=1"));
        until(() -> broken.closed);
        requests.stream().filter(request -> request.peer() != broken).forEach(request -> request.ack(OK));

        until(() -> calls.stream().allMatch(Outcome::isOver));
        assertThat(calls)
                .filteredOn(call -> call.parts.isEmpty())
                .singleElement()
                .satisfies(call -> assertThat(call.unanswered(UnansweredException.Reason.LINK_LOST))
                        .hasMessageContaining("checksum"));
        until(() -> client.capacity() == 4);
        assertThat(smp.peers).hasSize(3);
    }

    @Test
    void whenIdsRunOutTheConnectionIsReplacedAndItsOpenCallsStillGetTheirAcks() throws Exception {
        SmoiClient client = rig.ready(settings.idsPerConnection(4));
        List<Outcome> calls =
                Stream.generate(() -> Outcome.ofTopUp(client)).limit(7).toList();
        List<Request> requests = new ArrayList<>();
        while (requests.size() < calls.size()) {
            requests.add(smp.next());
        }
        requests.forEach(request -> request.ack(OK));

        calls.forEach(Outcome::only);
        assertThat(requests.stream().map(Request::peer).distinct()).hasSize(3);
        until(() -> smp.peers.get(0).closed);
        assertThat(smp.logouts)
                .extracting(Request::session)
                .contains(requests.get(0).session());
    }
}
