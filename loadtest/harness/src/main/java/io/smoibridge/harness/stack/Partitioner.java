package io.smoibridge.harness.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.apache.kafka.common.utils.Utils;

/** The ways in which callers' Kafka clients write a key and choose its partition. */
public enum Partitioner {
    /** The Java client's default, murmur2. */
    JAVA,
    /** librdkafka's default, and so that of most Python, .NET and C callers. */
    CRC32,
    /** Sarama's default. */
    FNV1A,
    /** Ignores the key. */
    ROUND_ROBIN,
    /** Java's, on a key in JSON quotes, as an HTTP proxy writes it. */
    QUOTED;

    private static final int FNV_OFFSET_BASIS = 0x811c9dc5;
    private static final int FNV_PRIME = 0x01000193;

    /** The record's key. */
    public byte[] key(String key) {
        return (this == QUOTED ? '"' + key + '"' : key).getBytes(UTF_8);
    }

    /** The turn is the number of records that the caller has sent before this one. */
    public int partition(String key, long turn, int partitions) {
        return switch (this) {
            case JAVA, QUOTED -> Utils.toPositive(Utils.murmur2(key(key))) % partitions;
            case CRC32 -> (int) (crc32(key(key)) % partitions);
            case FNV1A -> Math.abs(fnv1a(key(key)) % partitions);
            case ROUND_ROBIN -> (int) (turn % partitions);
        };
    }

    private static long crc32(byte[] bytes) {
        var checksum = new java.util.zip.CRC32();
        checksum.update(bytes);
        return checksum.getValue();
    }

    private static int fnv1a(byte[] bytes) {
        int hash = FNV_OFFSET_BASIS;
        for (byte each : bytes) {
            hash = (hash ^ (each & 0xff)) * FNV_PRIME;
        }
        return hash;
    }

    /** As the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
