package io.smoibridge.service.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;

/** The first 128 bits of the SHA-256 of a write's content. Ledgers store it, so the canonical form must never change. */
public record Digest(long high, long low) {

    /** Stands for any content, where a recovery has met several under one id and cannot tell which of them ran. */
    public static final Digest ANY = new Digest(0, 0);

    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(Digest::sha256);

    /**
     * Digests the record key, the command and the parameters in order of name. A number counts as its decimal text.
     * The catalogue plays no part, so that a repeat is known even after the catalogue has changed.
     */
    public static Digest of(byte[] key, Request request) {
        MessageDigest sha = SHA_256.get();
        add(sha, 'K', key);
        add(sha, 'C', request.getCommand().getBytes(UTF_8));
        String[] names = request.getParams().keySet().toArray(new String[0]);
        Arrays.sort(names);
        for (String name : names) {
            add(sha, 'N', name.getBytes(UTF_8));
            addValue(sha, requireNonNull(request.getParams().get(name)));
        }
        ByteBuffer hash = ByteBuffer.wrap(sha.digest());
        return new Digest(hash.getLong(), hash.getLong());
    }

    private static void addValue(MessageDigest sha, Object value) {
        if (value instanceof List<?> items) {
            sha.update((byte) 'L');
            items.forEach(item -> addValue(sha, item));
            sha.update((byte) 'E');
        } else if (value instanceof Range range) {
            sha.update((byte) 'R');
            addValue(sha, range.getFrom());
            addValue(sha, range.getTo());
        } else {
            add(sha, 'V', value.toString().getBytes(UTF_8));
        }
    }

    private static void add(MessageDigest sha, char tag, byte[] bytes) {
        int n = bytes.length;
        sha.update(new byte[] {(byte) tag, (byte) (n >> 24), (byte) (n >> 16), (byte) (n >> 8), (byte) n});
        sha.update(bytes);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
