package io.smoibridge.service.doubts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smoibridge.service.time.VirtualTime;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class KeysInDoubtTest {
    private static final UUID FIRST = new UUID(0, 1);
    private static final UUID SECOND = new UUID(0, 2);
    private static final UUID KEY = KeysInDoubt.nameOf("requests", "\"139\"");

    private final VirtualTime time = new VirtualTime();
    private final KeysInDoubt keys = new KeysInDoubt(time);

    @Test
    void aKeyIsInDoubtFromItsOwnersWordUntilItsLastDoubtIsSettled() {
        keys.openedHere(FIRST, KEY);
        keys.readAll(Map.of());
        assertThat(inDoubt()).isTrue();
        assertThat(keys.contains("others", "139".getBytes(UTF_8))).isFalse();

        keys.read(FIRST, KEY);
        keys.read(SECOND, KEY);
        keys.read(FIRST, null);
        time.advance(Duration.ofHours(1));
        assertThat(inDoubt()).isTrue();

        keys.read(SECOND, null);
        assertThat(inDoubt()).isFalse();
    }

    @Test
    void aDoubtThatNeverReachesTheTopicIsForgotten() {
        keys.openedHere(FIRST, KEY);
        time.advance(Duration.ofMinutes(1));

        assertThat(inDoubt()).isFalse();
    }

    private boolean inDoubt() {
        return keys.contains("requests", "139".getBytes(UTF_8));
    }
}
