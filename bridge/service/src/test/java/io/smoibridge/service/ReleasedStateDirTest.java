package io.smoibridge.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedStateDirTest {

    /** Under a new id, an upgraded instance would have to wait out its own old session. */
    @Test
    void anUpgradeKeepsTheInstanceId(@TempDir Path folder) throws IOException {
        try (StateDir state = StateDir.open(ReleasedFiles.copyStateDir(folder))) {
            assertThat(state.instanceId()).isEqualTo("e18a8ece-5be4-46eb-b828-0d37eed36724");
        }
    }
}
