package io.smoibridge.simulator;

import io.smoibridge.codec.frame.Version;
import java.nio.charset.Charset;

/** The kinds of server that the simulator can imitate. */
public enum Dialect {
    /** Version 1.00 in UTF-8, with right-aligned header fields and a closing semicolon. */
    HUAWEI_100(Version.V1_00, "UTF-8"),
    /** Version 1.01 in GBK. It answers in Chinese unless the frame's language is English. */
    HUAWEI_101_GBK(Version.V1_01, "GBK"),
    /**
     * Version 1.00 in UTF-8. The server assigns session ids, pads {@code RETN}, leaves a plain {@code DESC} bare and
     * splits tables by bars. It answers for a session that it does not know with {@code RETN} 6 under session id 0.
     */
    ZTE(Version.V1_00, "UTF-8");

    private final Version version;
    private final String charset;

    Dialect(Version version, String charset) {
        this.version = version;
        this.charset = charset;
    }

    public Version version() {
        return version;
    }

    public Charset charset() {
        return Charset.forName(charset);
    }

    public boolean assignsSessionIds() {
        return this == ZTE;
    }
}
