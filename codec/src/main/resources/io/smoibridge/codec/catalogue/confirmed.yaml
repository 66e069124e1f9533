# Commands whose names and parameter names are shown by Huawei's manual or by captured traffic.
# Types and limits are ours where neither gives them. None was tried on a real SMP.
# docs/commands.md describes this format.

commands:
  DISP PPS ACNTINFO:
    summary: Shows a subscriber's account.
    confirmed: true
    read-only: true
    params:
      MSISDN: &msisdn {type: digits, max-length: 20, required: true, summary: The subscriber's number.}
      ATTR: {type: word, list: true, summary: The columns to return.}
    returns: >
      a row with MSISDN, ACCOUNTSTATE, BALANCE, SUBCOSID, ACTIVESTOP, SUSPENDSTOP, SERVICESTOP, LANGUAGETYPE,
      FRAUDLOCK and whatever else the site keeps.

  MODI PPS BALANCE:
    summary: Credits or debits an account, and leaves its state alone. The SMP refuses it in the pool state.
    confirmed: true
    params:
      MSISDN: *msisdn
      INCRMENT:
        type: integer
        required: true
        summary: The amount in the site's money unit, negative for a debit. The SMP spells the name this way.
      COMMENT: &comment {type: text, summary: A note that goes with the change.}
    returns: ORGBALANCE, LASTBALANCE, SUCCNUM, SUCCLIST, FAILNUM and FAILLIST.

  MODI PPS VALIDITY:
    summary: Moves the end of an account's active period. The SMP refuses it in the idle state.
    confirmed: true
    params:
      MSISDN: *msisdn
      INCRMENT: {type: integer, required: true, summary: "How far to move it, assumed to be in days."}
      FLAG: {type: integer, values: [0, 1], summary: "0 counts from the present expiry, 1 from today."}
      COMMENT: *comment
    returns: ACCOUNTSTATE, ACTIVESTOP, SUSPENDSTOP, DISABLESTOP and BALANCE.

  CHGTRIG CHRG ACNT:
    summary: Recharges an account with a voucher.
    confirmed: true
    params:
      MSISDN: *msisdn
      CHRGTYPE: {type: integer, min: 0, required: true, summary: The kind of recharge. 3 goes by the voucher's PIN.}
      CARDPIN: {type: digits, secret: true, summary: The voucher's PIN.}
      VALUE: {type: integer, min: 0, summary: The amount in the site's money unit.}
      BATCHNO: {type: text, min-length: 1, summary: The voucher's batch.}
      SERIALNO: {type: text, min-length: 1, summary: The voucher's serial number.}
      OPERATOR: {type: text, summary: Who makes the recharge.}
    rules:
      - when: {CHRGTYPE: 3}
        require: [CARDPIN]
        forbid: [VALUE, BATCHNO, SERIALNO]
      - unless: {CHRGTYPE: 3}
        require: [VALUE, BATCHNO, SERIALNO]
    returns: a row whose columns depend on the site, such as FACEVALUE, NEWBALANCE and NEWACTIVESTOP.

  SET PPS FNTELNO:
    summary: Sets a subscriber's family numbers.
    confirmed: true
    params:
      MSISDN: *msisdn
      FN1: &family-number {type: digits, max-length: 20, summary: A family number.}
      FN2: *family-number
      FN3: *family-number
      FN4: *family-number
      FN5: *family-number
      FN6: *family-number
      FN7: *family-number
      FN8: *family-number
      FN9: *family-number

  QUERY CHRG CARDSTAT:
    summary: Shows the state of a voucher.
    confirmed: true
    service: PPS # as captured, although the name says CHRG
    read-only: true
    params:
      SEQUENCE: {type: digits, required: true, summary: The voucher's sequence number.}

retn:
  - {code: 0, text: Success}
  - {code: 5, text: "The session exists; at login, assumed to be a clash of session ids"}
  - {code: 27, text: The SMP has closed the session, effect: uncertain, ends-session: true}
  - {code: 36, text: The SMP has closed the session, effect: uncertain, ends-session: true}
  - {code: 90, text: The number has no service area or no HLR}
  - {code: 1001, service: PPS, text: The subscriber does not exist}
  - {code: 1026, service: CHRG, text: The voucher has been used}
