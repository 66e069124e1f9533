package io.smoibridge.harness.load;

import io.smoibridge.schemas.Request;

/** Makes the requests of a run. Only the sender's thread calls it. */
@FunctionalInterface
public interface Traffic {
    /** The request must carry this id. The sequence counts from 0. */
    Request next(String requestId, long sequence);
}
