package io.smoibridge.codec.catalogue;

import java.util.Comparator;

/** A return code under one header service, or under {@link #ANY_SERVICE}. */
record RetnKey(String service, int code) {
    static final String ANY_SERVICE = "";
    static final Comparator<RetnKey> ORDER =
            Comparator.comparingInt(RetnKey::code).thenComparing(RetnKey::service);
}
