package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * RocksDB's list of its files. Checksums guard each record, but a zeroed record header passes for unused space: RocksDB
 * skips to the next block in silence, and could lose a file of outcomes while it keeps a later checkpoint.
 */
final class Manifest {

    private static final int BLOCK_BYTES = 32 * 1024;

    /** A checksum of four bytes, a length of two, and a type that is never 0. */
    private static final int HEADER_BYTES = 7;

    private Manifest() {}

    /** Also false where there is no manifest to read, which RocksDB notices itself. */
    static boolean hasZeroedHeader(Path cache) {
        byte[] log;
        try {
            String name = Files.readString(cache.resolve("CURRENT"), ISO_8859_1).strip();
            log = name.matches("MANIFEST-\\d+") ? Files.readAllBytes(cache.resolve(name)) : new byte[0];
        } catch (IOException e) {
            return false;
        }
        int at = 0;
        while (at + HEADER_BYTES <= log.length) {
            int leftInBlock = BLOCK_BYTES - at % BLOCK_BYTES;
            if (leftInBlock < HEADER_BYTES) {
                at += leftInBlock;
            } else if (log[at + 6] == 0) {
                return true;
            } else {
                at += HEADER_BYTES + Byte.toUnsignedInt(log[at + 4]) + (Byte.toUnsignedInt(log[at + 5]) << 8);
            }
        }
        return false;
    }
}
