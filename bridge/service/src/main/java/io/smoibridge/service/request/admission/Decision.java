package io.smoibridge.service.request.admission;

import io.smoibridge.schemas.Reply;

/** What becomes of a decoded request. */
public sealed interface Decision permits AdmittedRequest, Decision.Answered {

    /** It is not to be sent: it is refused, or the ledger has its outcome already. */
    record Answered(Reply reply) implements Decision {}
}
