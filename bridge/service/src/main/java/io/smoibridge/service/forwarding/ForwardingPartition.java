package io.smoibridge.service.forwarding;

import io.smoibridge.service.topics.TopicFacts;
import reactor.core.publisher.Mono;

/** A request partition in service, as the {@link ForwardingMonitor} steers it. Owned by the pipeline thread. */
public interface ForwardingPartition {

    /** The request topic, as it was at the takeover. */
    TopicFacts topic();

    HomePartitioner partitioner();

    /** Serves only forwarded copies for now. Completes once the group's commit shows the hold. */
    Mono<Void> holdCallersRecords();

    /** Does nothing if the hold has been given up. */
    void forgetOldHomes();

    void releaseCallersRecords();

    /** Has it start again from its ledger, if it is still in service. */
    void restore();
}
