package io.smoibridge.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.catalogue.ParamSpec;
import io.smoibridge.codec.frame.CorruptFrameException;
import io.smoibridge.codec.frame.Frame;
import io.smoibridge.codec.frame.FrameDecoder;
import io.smoibridge.codec.frame.Heartbeat;
import io.smoibridge.codec.frame.Packet;
import io.smoibridge.codec.frame.Version;
import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.MmlException;
import io.smoibridge.codec.mml.MmlParser;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.codec.mml.Value;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hides secrets in the bytes of a frame, and leaves all its oddities. A frame that was sound stays so, with a new length and
 * checksum. For one thread at a time.
 */
final class FrameMask {
    private static final String MASK = "***";
    private static final int PREAMBLE = 8;
    private static final int CHECKSUM = 8;
    private static final int HEADER_100 = 56;
    private static final int LANGUAGE = 8;
    private static final int LONGEST_BODY = 0xFFFC;
    private static final int MOST_REMEMBERED = 1_024;
    private static final int MOST_CORRUPT_BYTES = 1_024;

    /** A shorter value would turn up in other text by chance. */
    private static final int SHORTEST_ECHO = 6;

    private static final Pattern NUMBER = Pattern.compile("\\d{7,}");
    private static final Pattern DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{6})?");

    private final boolean masksNumbers;

    /** Sent under names that the catalogue lacks, any of which may be a secret's. */
    private final Set<String> unlistedNames = Collections.newSetFromMap(remembering());

    /** An SMP may quote a value without its name. */
    private final Set<String> hiddenValues = Collections.newSetFromMap(remembering());

    private final Map<String, String> standIns = remembering();
    private int numbers;

    FrameMask(boolean masksNumbers) {
        this.masksNumbers = masksNumbers;
    }

    byte[] apply(SmoiSettings settings, byte[] packet, boolean sent) {
        Packet sound = decode(packet, false);
        if (sound instanceof Heartbeat) {
            return packet;
        }
        if (!(sound instanceof Frame frame)) {
            byte[] masked = mask(settings, packet, true);
            return Arrays.copyOf(masked, Math.min(masked.length, MOST_CORRUPT_BYTES));
        }
        String mml = new String(frame.payload(), settings.charset());
        if (sent) {
            learn(settings, mml);
        }
        boolean aboutLogin =
                frame.sessionId() == 0 || mml.toUpperCase(Locale.ROOT).contains("LOGIN");
        byte[] payload = mask(settings, frame.payload(), aboutLogin && !sent);
        return Arrays.equals(payload, frame.payload()) ? packet : withPayload(packet, frame, payload);
    }

    private void learn(SmoiSettings settings, String mml) {
        Set<String> listed = listedNames(settings.catalogue());
        try {
            MmlParser.parseCommand(mml).params().forEach((name, value) -> {
                boolean secret = settings.catalogue().secrets().mask(name + "=").endsWith(MASK);
                if (secret || !listed.contains(name)) {
                    texts(value).filter(text -> text.length() >= SHORTEST_ECHO).forEach(hiddenValues::add);
                }
                if (!listed.contains(name)) {
                    unlistedNames.add(name);
                }
            });
        } catch (MmlException e) {
            throw new IllegalStateException("The client has written a command that it cannot read", e);
        }
    }

    private static Set<String> listedNames(Catalogue catalogue) {
        Stream<Command> commands = catalogue.commands().stream()
                .map(spec -> new Command(
                        spec.name(),
                        spec.params().stream().collect(Collectors.toMap(ParamSpec::name, param -> Value.text("")))));
        return Stream.concat(commands, Stream.of(new Command("LOGOUT", Map.of("USER", Value.text("")))))
                .flatMap(command -> catalogue.asSent(command).params().keySet().stream())
                .collect(Collectors.toSet());
    }

    private static Stream<String> texts(Value value) {
        if (value instanceof Value.ValueList list) {
            return list.items().stream().flatMap(FrameMask::texts);
        }
        if (value instanceof Value.Bare bare) {
            return Stream.of(bare.text());
        }
        return value instanceof Value.Text text ? Stream.of(text.text()) : Stream.empty();
    }

    /** Text that the configured charset cannot read is taken byte by byte, so that it stays as it came. */
    private byte[] mask(SmoiSettings settings, byte[] bytes, boolean mayQuotePassword) {
        Charset charset = Symptoms.reads(settings.charset(), bytes) ? settings.charset() : ISO_8859_1;
        String text = settings.catalogue().secrets().mask(new String(bytes, charset));
        text = new Secrets(unlistedNames).mask(text);
        for (String hidden : hiddenValues) {
            text = LogText.without(hidden, text);
        }
        text = mayQuotePassword ? LogText.withoutPassword(settings, text) : text;
        return (masksNumbers ? NUMBER.matcher(text).replaceAll(found -> standIn(found.group())) : text)
                .getBytes(charset);
    }

    /** The same number always gets the same stand-in, of its own length. */
    private String standIn(String number) {
        if (DATE.matcher(number).matches()) {
            return number;
        }
        return standIns.computeIfAbsent(number, first -> {
            String count = Integer.toString(++numbers % 1_000_000);
            return "9" + "0".repeat(number.length() - 1 - count.length()) + count;
        });
    }

    /** A checksum that was wrong becomes zero, since it may tell something of what is hidden. */
    private static byte[] withPayload(byte[] packet, Frame frame, byte[] payload) {
        int start = new String(packet, ISO_8859_1).indexOf('`');
        int header = HEADER_100 + (frame.version() == Version.V1_01 ? LANGUAGE : 0);
        boolean padded = (packet.length - start) % Integer.BYTES == 0;
        int length = Math.min(LONGEST_BODY, header + payload.length + (padded ? -payload.length & 3 : 0));
        byte[] body = new byte[length];
        Arrays.fill(body, (byte) ' ');
        System.arraycopy(packet, start + PREAMBLE, body, 0, header);
        System.arraycopy(payload, 0, body, header, Math.min(payload.length, length - header));
        int sum = -1;
        for (int i = 0; i < length; i++) {
            sum ^= (body[i] & 0xFF) << (Byte.SIZE * (3 - i % Integer.BYTES));
        }
        return ByteBuffer.allocate(start + PREAMBLE + length + CHECKSUM)
                .put(packet, 0, start)
                .put("`SC`%04X".formatted(length).getBytes(ISO_8859_1))
                .put(body)
                .put("%08X".formatted(decode(packet, true) == null ? 0 : sum).getBytes(ISO_8859_1))
                .array();
    }

    /** Null unless the bytes are exactly one packet. */
    static @Nullable Packet decode(byte[] bytes, boolean verifyChecksum) {
        ByteBuf in = Unpooled.wrappedBuffer(bytes);
        try {
            Packet packet = new FrameDecoder(verifyChecksum).decode(in);
            return in.isReadable() ? null : packet;
        } catch (CorruptFrameException e) {
            return null;
        }
    }

    private static <V> Map<String, V> remembering() {
        return new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, V> eldest) {
                return size() > MOST_REMEMBERED;
            }
        };
    }
}
