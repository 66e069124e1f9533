package io.smoibridge.service.consumer;

import io.smoibridge.service.kafka.Futures;
import io.smoibridge.service.kafka.KafkaErrors;
import io.smoibridge.service.time.Time;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Aborts the transactions that instances left open when they dropped out of the group. Until Kafka times one out, which can
 * take 20 s, it holds up the takeover of its partitions and every reader of the replies. An instance that turns out to be alive
 * only sees a commit fail, and starts again from the ledgers.
 */
public final class AbandonedTransactions {

    private static final Logger LOG = LoggerFactory.getLogger(AbandonedTransactions.class);

    /** An instance that has yet to join makes short transactions too, for notifications. */
    private static final Duration LEAST_AGE = Duration.ofSeconds(1);

    private final Admin admin;
    private final GroupSource group;
    private final Pattern instanceNames;
    private final Time time;

    public AbandonedTransactions(Admin admin, GroupSource group, String groupId, Time time) {
        this.admin = admin;
        this.group = group;
        this.instanceNames = instanceNames(groupId);
        this.time = time;
    }

    /** Matches the transactional id of any instance of that group. */
    public static Pattern instanceNames(String groupId) {
        return Pattern.compile(Pattern.quote(groupId) + "-[0-9a-f-]{36}");
    }

    /** Looks twice, for those that were too young at first. A failure only costs time, so it is logged and not passed on. */
    public Mono<Void> abort(Scheduler loop) {
        return abortOld().then(Mono.delay(LEAST_AGE, loop)).then(abortOld());
    }

    private Mono<Void> abortOld() {
        ListTransactionsOptions ongoing = new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
        return Mono.defer(() -> Futures.mono(admin.listTransactions(ongoing).all()))
                .flatMapIterable(open -> open)
                .map(TransactionListing::transactionalId)
                .filter(instanceNames.asMatchPredicate())
                .collectList()
                .filter(instances -> !instances.isEmpty())
                .zipWhen(instances -> group.members(), AbandonedTransactions::notMembers)
                .flatMapIterable(instances -> instances)
                .filterWhen(instance -> Futures.mono(
                                admin.describeTransactions(List.of(instance)).description(instance))
                        .map(this::isOld))
                .flatMap(instance -> Futures.mono(
                                admin.fenceProducers(List.of(instance)).all())
                        .doOnSuccess(done -> LOG.info("Aborted the transaction that {} left open", instance)))
                .doOnError(
                        KafkaException.class,
                        failure -> LOG.info(
                                "Cannot abort what other instances left open, so a takeover may wait for Kafka to: {}",
                                KafkaErrors.describe(failure)))
                .onErrorComplete(KafkaException.class)
                .then();
    }

    /** A member's name begins with its transactional id. */
    private static List<String> notMembers(List<String> instances, List<String> members) {
        return instances.stream()
                .filter(instance -> members.stream().noneMatch(member -> member.startsWith(instance)))
                .toList();
    }

    private boolean isOld(TransactionDescription transaction) {
        long now = time.millis();
        return transaction.state() == TransactionState.ONGOING
                && now - transaction.transactionStartTimeMs().orElse(now) >= LEAST_AGE.toMillis();
    }
}
