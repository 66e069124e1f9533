# UNCONFIRMED. Settles top-ups and recharges by asking the SMP's log. One production client is known to ask with MSISDN,
# STARTTIME, ENDTIME, TYPE and ATTR, and to get ROWNUM, FINISHED and a table with BATCHNO, SERIALNO and ERRORTYPE. We
# chose the query's name and the other columns. The simulator implements them as they stand here; a real SMP may not.
#
# Loading this file changes what writes send: a top-up's COMMENT and a recharge's OPERATOR then begin with a token.

commands:
  LIST PPS OPLOG:
    summary: Lists a subscriber's top-ups and recharges.
    read-only: true
    params:
      MSISDN: {type: digits, max-length: 20, required: true, summary: The subscriber's number.}
      STARTTIME: &time {type: word, min-length: 14, max-length: 14, required: true, summary: As yyyyMMddHHmmss.}
      ENDTIME: *time
      TYPE: {type: integer, min: 0, summary: Only recharges of this CHRGTYPE.}
      ATTR: {type: word, list: true, summary: The columns to return.}
    returns: >
      ROWNUM, FINISHED, and a row for each write with TRADETIME, OPERATION, AMOUNT, ERRORTYPE, COMMENT, OPERATOR,
      BATCHNO and SERIALNO.

  MODI PPS BALANCE:
    tag: {param: COMMENT}
    settle:
      ask: LIST PPS OPLOG
      params: &window {MSISDN: $MSISDN, STARTTIME: $from, ENDTIME: $to}
      token-in: COMMENT
      match: {OPERATION: BALANCE, AMOUNT: $INCRMENT}
      applied-when: {ERRORTYPE: 0}
      refused-when: {ERRORTYPE: [1001, 1002, 1003, 1004]}

  CHGTRIG CHRG ACNT:
    tag: {param: OPERATOR}
    settle:
      ask: LIST PPS OPLOG
      params: *window
      token-in: OPERATOR
      match: {OPERATION: RECHARGE, AMOUNT: $VALUE}
      applied-when: {ERRORTYPE: 0}
      refused-when: {ERRORTYPE: [1001, 1002, 1004, 1006, 1025, 1026]}
