package io.smoibridge.service.tools.send;

import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Source;
import io.smoibridge.schemas.Status;
import io.smoibridge.service.tools.terminal.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ReplyViewTest {
    @Test
    void aRepeatOfAnUnknownWriteIsMarkedButNotAsHavingRun() {
        assertThat(replayed(Status.UNKNOWN, new ReplyError("TIMEOUT", "It may have run.")))
                .isEqualTo("UNKNOWN  TIMEOUT: It may have run.  (replayed: not sent again)");
        assertThat(replayed(Status.SUCCEEDED, null)).contains("had already run");
    }

    private static String replayed(Status status, ReplyError error) {
        Reply reply = Reply.newBuilder()
                .setStatus(status)
                .setError(error)
                .setReplayed(true)
                .setSource(new Source("smoi.requests", 0, 7L))
                .build();
        StringWriter text = new StringWriter();
        ReplyView.print(reply, new Terminal(new PrintWriter(text), new PrintWriter(text)));
        return text.toString().strip();
    }
}
