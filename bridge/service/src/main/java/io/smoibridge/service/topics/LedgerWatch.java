package io.smoibridge.service.topics;

import io.smoibridge.service.config.DedupWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Notices when a ledger topic is changed in a way that a start would refuse. Safe for any thread. */
public final class LedgerWatch {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerWatch.class);

    private final List<String> ledgers;
    private final DedupWindow window;
    private final Function<String, CompletableFuture<TopicFacts>> describe;
    private final Map<String, String> unsafe = new ConcurrentSkipListMap<>();

    public LedgerWatch(
            List<String> ledgers, DedupWindow window, Function<String, CompletableFuture<TopicFacts>> describe) {
        this.ledgers = ledgers;
        this.window = window;
        this.describe = describe;
    }

    /** A ledger that Kafka does not describe keeps its last finding; {@link TopicWatch} reports the cause. */
    public Mono<Void> look() {
        return Flux.fromIterable(ledgers)
                .flatMap(name ->
                        Mono.fromFuture(() -> describe.apply(name), true).onErrorComplete())
                .doOnNext(this::judge)
                .then();
    }

    private void judge(TopicFacts ledger) {
        List<String> problems = new ArrayList<>();
        // The number of brokers bears only on the warnings, which the start has given.
        new TopicRules(window, 1, problems, new ArrayList<>()).checkLedger(ledger);
        String finding = String.join(" ", problems);
        if (problems.isEmpty()) {
            if (unsafe.remove(ledger.name()) != null) {
                LOG.info("The settings of {} are safe again", ledger.name());
            }
        } else if (!finding.equals(unsafe.put(ledger.name(), finding))) {
            LOG.warn("A ledger is no longer safe, and a start would be refused. {}", finding);
        }
    }

    /** One text for each unsafe ledger, which names it, what is wrong and the mend. */
    public List<String> unsafe() {
        return List.copyOf(unsafe.values());
    }
}
