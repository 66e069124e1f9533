package io.smoibridge.service.request.admission;

import io.smoibridge.schemas.Reply;

/** Whether a request may be sent. */
public sealed interface Decision permits AdmittedRequest, Decision.Refused {

    record Refused(Reply reply) implements Decision {}
}
