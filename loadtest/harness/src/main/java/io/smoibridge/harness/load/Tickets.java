package io.smoibridge.harness.load;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.UUID;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The request ids of one run. An id holds its request's number and the time when it was due, so the sender and the reader share
 * no table, and replies to anyone else are told apart. It is encrypted, which makes it as random as the UUIDs that callers use.
 * One thread may make ids while another reads them.
 */
final class Tickets {

    private static final int BYTES = 16;
    private static final int UUID_LENGTH = 36;

    private final Cipher encrypt;
    private final Cipher decrypt;

    /** @param dueMicros from the start of the run */
    record Ticket(int sequence, long dueMicros) {}

    Tickets() {
        byte[] key = new byte[BYTES];
        new SecureRandom().nextBytes(key);
        encrypt = cipher(Cipher.ENCRYPT_MODE, key);
        decrypt = cipher(Cipher.DECRYPT_MODE, key);
    }

    String id(int sequence, long dueMicros) {
        ByteBuffer id = apply(encrypt, sequence, dueMicros);
        return new UUID(id.getLong(), id.getLong()).toString();
    }

    /** Null for an id that is not of this run: that decrypts to numbers which are far too large. */
    @Nullable
    Ticket read(@Nullable String id) {
        if (id == null || id.length() != UUID_LENGTH) {
            return null;
        }
        try {
            UUID uuid = UUID.fromString(id);
            ByteBuffer fields = apply(decrypt, uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
            long sequence = fields.getLong();
            long dueMicros = fields.getLong();
            return sequence >>> 31 == 0 && dueMicros >>> 48 == 0 ? new Ticket((int) sequence, dueMicros) : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private static ByteBuffer apply(Cipher cipher, long high, long low) {
        return ByteBuffer.wrap(cipher.update(
                ByteBuffer.allocate(BYTES).putLong(high).putLong(low).array()));
    }

    @SuppressWarnings("InsecureCryptoUsage") // It shuffles single blocks, and keeps no secret.
    private static Cipher cipher(int mode, byte[] key) {
        try {
            Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, "AES"));
            return cipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has AES", e);
        }
    }
}
