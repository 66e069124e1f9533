package io.smoibridge.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleasedStateDirTest {

    /** Under a new id, an upgraded instance would have to wait out its own old session. */
    @ParameterizedTest
    @CsvSource({"V1_0_0, e18a8ece-5be4-46eb-b828-0d37eed36724", "V1_1_0, c4131fa7-1f5f-4518-8453-29da07112384"})
    void anUpgradeKeepsTheInstanceId(ReleasedFiles release, String id, @TempDir Path folder) throws IOException {
        try (StateDir state = StateDir.open(release.copyStateDir(folder))) {
            assertThat(state.instanceId()).isEqualTo(id);
        }
    }
}
