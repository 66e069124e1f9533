package io.smoibridge.codec.frame;

/** Where a frame stands in its transaction: the request, a part of the ACK, or the ACK's last part. */
public enum TransactionControl {
    TXBEG,
    TXCON,
    TXEND
}
