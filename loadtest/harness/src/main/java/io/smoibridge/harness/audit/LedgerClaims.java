package io.smoibridge.harness.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.stack.Requests;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import net.jpountz.lz4.LZ4Factory;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;

/** Finds the top-ups that a ledger page claims, by the MML that each claim holds. It shares no code with the bridge. */
final class LedgerClaims {

    private static final Pattern CLAIM =
            Pattern.compile(Requests.TOP_UP + ":MSISDN=\"(\\d+)\",INCRMENT=-?\\d+,COMMENT=\"([^\"]+)\"");

    private LedgerClaims() {}

    static List<Write> in(byte[] page) {
        return CLAIM.matcher(new String(unpack(page), ISO_8859_1))
                .results()
                .map(claim -> Write.sent(claim.group(2), claim.group(1)))
                .toList();
    }

    private static byte[] unpack(byte[] page) {
        Decoder in = DecoderFactory.get().binaryDecoder(page, null);
        try {
            int format = in.readInt();
            if (format == 1) {
                return page;
            }
            if (format != 2) {
                throw new IOException("it has format " + format);
            }
            int length = in.readInt();
            byte[] packed = new byte[in.readInt()];
            in.readFixed(packed);
            return LZ4Factory.safeInstance().safeDecompressor().decompress(packed, length);
        } catch (IOException e) {
            throw new HarnessException("The audit cannot read a ledger page: " + e.getMessage(), e);
        }
    }
}
