package io.smoibridge.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.service.ledger.cache.StateDisk;
import io.smoibridge.service.topics.SetupException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** The instance's folder. It is locked while the bridge runs, and holds the id that lets a restart take up where a crash left off. */
final class StateDir implements AutoCloseable {

    private static final String VERSION_1 = "smoi-bridge-instance/1 ";

    private final FileChannel lock;
    private final String instanceId;

    private StateDir(FileChannel lock, String instanceId) {
        this.lock = lock;
        this.instanceId = instanceId;
    }

    static StateDir open(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel lock =
                    FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(lock)) {
                lock.close();
                throw new SetupException(
                        "Another bridge uses the state-dir " + folder + ". Give each instance one of its own.");
            }
            return new StateDir(lock, readOrMakeId(folder.resolve("instance")));
        } catch (IOException e) {
            throw new StateDisk(folder).unwritable(e.toString());
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    /** A new id is always safe, only slower: the group waits out the old one's session. */
    private static String readOrMakeId(Path file) throws IOException {
        String stored = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).strip() : "";
        if (stored.matches(VERSION_1 + "[0-9a-f-]{36}")) {
            return stored.substring(VERSION_1.length());
        }
        String id = UUID.randomUUID().toString();
        Files.writeString(file, VERSION_1 + id + "\n");
        return id;
    }

    String instanceId() {
        return instanceId;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
