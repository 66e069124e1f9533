package io.smoibridge.service.doubts;

import io.smoibridge.codec.catalogue.CommandSpec;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Message;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What settling needs of the running bridge. Safe for any thread. */
public interface LogReader {

    /** Whether this instance served the request partition a moment ago. */
    boolean serves(TopicPartition partition);

    /**
     * Sends a read once. Completes with all parts of its ACK, or with none if they did not all come or were too large.
     *
     * @param terminal null for the connection's own
     */
    CompletableFuture<List<Message>> ask(CommandSpec query, Command question, @Nullable String terminal);
}
