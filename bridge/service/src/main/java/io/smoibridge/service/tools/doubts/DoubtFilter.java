package io.smoibridge.service.tools.doubts;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.DoubtState;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which doubts an operator asks for. An empty list or a null lets all through. */
public record DoubtFilter(
        List<DoubtState> states,
        List<String> causes,
        List<String> commands,
        List<String> keys,
        @Nullable Instant since,
        @Nullable Instant until)
        implements Predicate<Doubt> {

    public DoubtFilter {
        causes = causes.stream()
                .map(cause -> cause.toUpperCase(Locale.ROOT).replace('-', '_'))
                .toList();
        commands = commands.stream().map(Command::normalise).toList();
    }

    @Override
    public boolean test(Doubt doubt) {
        return allows(states, doubt.getState())
                && allows(causes, doubt.getCause())
                && allows(commands, doubt.getCommand())
                && allows(keys, doubt.getKey())
                && (since == null || !doubt.getSentAt().isBefore(since))
                && (until == null || doubt.getSentAt().isBefore(until));
    }

    boolean wantsOnlyOpen() {
        return states.equals(List.of(DoubtState.OPEN));
    }

    boolean asksMoreThanState() {
        return !equals(new DoubtFilter(states, List.of(), List.of(), List.of(), null, null));
    }

    private static <T> boolean allows(List<T> wanted, @Nullable T value) {
        return wanted.isEmpty() || (value != null && wanted.contains(value));
    }
}
