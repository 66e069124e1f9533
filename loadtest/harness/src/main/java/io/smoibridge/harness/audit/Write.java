package io.smoibridge.harness.audit;

import io.smoibridge.codec.catalogue.WriteTag;
import io.smoibridge.harness.stack.Requests;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Request;

/** A top-up that carries its id in COMMENT, as requests, doubts, claims and the journal each name it. */
record Write(String id, String msisdn) {
    static Write of(Request request) {
        return new Write(request.getRequestId(), Requests.keyOf(request));
    }

    static Write of(Doubt doubt) {
        return new Write(doubt.getRequestId(), String.valueOf(doubt.getKey()).replace("\"", ""));
    }

    static Write sent(String comment, String msisdn) {
        return new Write(
                WriteTag.startsWithToken(comment)
                        ? comment.substring(WriteTag.TOKEN_LENGTH).strip()
                        : comment,
                msisdn);
    }

    @Override
    public String toString() {
        return id + " for " + msisdn;
    }
}
