package io.smoibridge.service.request.forward;

import java.util.Set;

/**
 * What the group's commits show of a route whose partitions all know the same count.
 *
 * @param since when the last of them learnt it. No write has run at an older home after that.
 * @param counts all that any of them has seen
 * @param round rises once every record that the topic held when it last rose has been answered or forwarded
 */
public record RouteProgress(int count, long since, Set<Integer> counts, int round) {

    /** The most homes that a request can visit. */
    int countsFrom(int base) {
        return 1 + (int) counts.stream().filter(each -> each > base).count();
    }
}
