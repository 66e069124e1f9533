package io.smoibridge.service.reply;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AckAssemblerTest {

    private static final ReplySubject SUBJECT = new ReplySubject("id", "X", new Source("requests", 0, 7L));
    private static final String WRITE = "MODI PPS BALANCE";
    private static final String READ = "DISP PPS ACNTINFO";

    private Catalogue catalogue = Catalogue.confirmed();

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            RETN=0                                                       # SUCCEEDED #
            RETN=0,SUCCNUM=1,FAILNUM=0                                   # SUCCEEDED #
            RETN=1001                                                    # FAILED    #
            RETN=0,SUCCNUM=0,FAILNUM=3                                   # FAILED    #
            RETN=0,SUCCNUM=2,FAILNUM=1                                   # PARTIAL   #
            RETN=0,SUCCNUM=2,FINISHED=0                                  # PARTIAL   #
            RETN=0,SUCCNUM=0,FINISHED=0                                  # PARTIAL   #
            RETN=0,SUCCNUM=2,FINISHED=0 / RETN=0,SUCCNUM=4,FINISHED=1    # SUCCEEDED #
            RETN=0,SUCCNUM=1,FAILNUM=1 / RETN=0,SUCCNUM=5,FAILNUM=0      # PARTIAL   #
            RETN=0,SUCCNUM=2 / RETN=1001                                 # PARTIAL   #
            RETN=0 / RETN=1001                                           # PARTIAL   #
            RETN=0,SUCCNUM=0,FAILNUM=2 / RETN=1001                       # FAILED    #
            RETN=27                                                      # UNKNOWN   # SMP_ERROR
            RETN=0,SUCCNUM=2 / RETN=36                                   # UNKNOWN   # SMP_ERROR
            DESC=fine                                                    # UNKNOWN   # BAD_ACK
            RETN=0,FAILNUM=some                                          # UNKNOWN   # BAD_ACK
            RETN=0,FAILNUM=1                                             # UNKNOWN   # BAD_ACK
            RETN=x / RETN=0                                              # UNKNOWN   # BAD_ACK
            """)
    void judgesAWriteOverAllParts(String parts, Status status, String code) {
        AckAssembler ack = join(WRITE, 1_000, parts.split("/", -1));

        Reply reply = ack.complete();
        assertThat(reply.getStatus()).isEqualTo(status);
        assertThat(reply.getError() == null ? null : reply.getError().getCode()).isEqualTo(code);
        assertThat(ack.resendable()).isFalse();
    }

    @Test
    void aReadIsNeverPartialAndMayBeSentAgainAfterALostSession() {
        assertThat(join(READ, 1_000, "RETN=0", "RETN=1001").complete().getStatus())
                .isEqualTo(Status.FAILED);
        assertThat(join(READ, 1_000, "RETN=27").resendable()).isTrue();
    }

    @Test
    void aWriteMayBeSentAgainOnlyOnTheOperatorsWordAndIfNoPartHasCome(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("site.yaml"), """
                retn:
                  - code: 27
                    text: The session had ended
                    effect: not-executed
                    ends-session: true
                """);
        catalogue = catalogue.with(file.toString());

        assertThat(join(WRITE, 1_000, "RETN=27").resendable()).isTrue();
        AckAssembler afterAPart = join(WRITE, 1_000, "RETN=0,SUCCNUM=1", "RETN=27");
        assertThat(afterAPart.resendable()).isFalse();
        assertThat(afterAPart.complete().getStatus()).isEqualTo(Status.UNKNOWN);
    }

    @Test
    void joinsRowsAndKeepsEarlierParts() {
        Reply reply = join(READ, 1_000, "RETN=0,N=1,ATTR=A,RESULT=x", "RETN=0,N=2,ATTR=A,RESULT=y")
                .complete();

        assertThat(reply.getRows()).containsExactly(Map.of("A", "x"), Map.of("A", "y"));
        assertThat(reply.getParams()).isEqualTo(Map.of("N", "2"));
        assertThat(reply.getEarlierParts()).containsExactly(new Part(0, null, Map.of("N", "1")));
        assertThat(reply.getTruncated()).isFalse();
    }

    @Test
    void aCutReplyHasTheStatusOfThePartsThatItLeavesOut() {
        Reply reply = join(WRITE, 50, "RETN=0,SUCCNUM=1", "RETN=0,SUCCNUM=1,FAILNUM=1", "RETN=0,SUCCNUM=9")
                .complete();

        assertThat(reply.getTruncated()).isTrue();
        assertThat(reply.getEarlierParts()).hasSize(1);
        assertThat(reply.getStatus()).isEqualTo(Status.PARTIAL);
    }

    @Test
    void passesOnWhatItCannotRead() {
        assertThat(join(WRITE, 1_000, "what?").complete().getRaw()).isEqualTo("ACK:MODI PPS BALANCE:what?");
    }

    private AckAssembler join(String command, int maxBytes, String... parts) {
        AckAssembler ack =
                new AckAssembler(SUBJECT, catalogue.find(command), new RetnInterpreter(catalogue, false), maxBytes);
        for (String part : parts) {
            ack.add(MmlParser.parseMessage("ACK:" + command + ":" + part.strip()));
        }
        return ack;
    }
}
