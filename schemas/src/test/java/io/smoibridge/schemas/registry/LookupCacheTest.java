package io.smoibridge.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LookupCacheTest {
    private final LookupCache<String> cache = new LookupCache<>(() -> 0);

    @Test
    void theLeastRecentlyUsedAnswerMakesRoom() {
        for (int i = 0; i <= LookupCache.CAPACITY; i++) {
            get("busy", "first");
            get("key" + i, "first");
        }

        assertThat(get("busy", "second")).isEqualTo("first");
        assertThat(get("key0", "second")).isEqualTo("second");
    }

    @Test
    void aFloodOfRefusalsPushesOutNoAnswer() {
        get("good", "first");
        for (int i = 0; i < 4 * LookupCache.CAPACITY; i++) {
            assertThat(cache.get(
                            "bad" + i, () -> CompletableFuture.failedFuture(new SchemaNotRegisteredException("no"))))
                    .isCompletedExceptionally();
        }

        assertThat(get("good", "second")).isEqualTo("first");
    }

    private String get(String key, String fetched) {
        return cache.get(key, () -> CompletableFuture.completedFuture(fetched)).join();
    }
}
