# UNCONFIRMED. Huawei's manual describes these operations, but the copy that we had lacks most of their
# names and parameters, so we chose them. The simulator implements them as they stand here; a real SMP
# may not. Compare each with your site's manual, and override it in a file of your own.

commands:
  CREATE PPS MULTISUB:
    summary: Creates subscribers in a batch. The name, MAXCHR and CMFLG are the manual's.
    params:
      MSISDN: &msisdns
        {type: digits, max-length: 20, required: true, list: true, range: true, summary: The subscribers' numbers.}
      SUBCOS: {type: integer, min: 0, summary: The service class.}
      BALANCE: {type: integer, min: 0, summary: The opening balance in the site's money unit.}
      MAXCHR: {type: integer, min: 1, summary: The most that may be charged.}
      CMFLG: {type: integer, values: [0, 1], summary: "1 allows roaming, 0 bars it."}
    returns: &batch >
      running SUCCNUM and FAILNUM and that part's FAILLIST in each part, and the totals with FINISHED=1 in the last.

  DELETE PPS OVERDUE:
    summary: Deletes a subscriber who is past the disable period, the service stop date or the last date of first use.
    params:
      MSISDN: &msisdn {type: digits, max-length: 20, required: true, summary: The subscriber's number.}

  DELETE PPS MULTIDUE:
    summary: Deletes overdue subscribers in a batch.
    params:
      MSISDN: *msisdns
    returns: *batch

  LIST PPS OVERDUE:
    summary: Lists overdue subscribers.
    read-only: true
    params:
      MSISDN: {type: digits, max-length: 20, list: true, range: true, summary: The numbers to look among.}
    returns: a row for each subscriber.

  MODI PPS CALLRGT:
    summary: Changes a subscriber's calling rights.
    params:
      MSISDN: *msisdn
      TYPE:
        type: integer
        values: [0, 1, 2, 3]
        required: true
        summary: 0 allows all calls, 1 incoming only, 2 outgoing only, 3 none.

  MODI PPS ROAMFLAG:
    summary: Allows or bars roaming.
    params:
      MSISDN: *msisdn
      TYPE: {type: integer, values: [0, 1], required: true, summary: "1 allows roaming, 0 bars it."}

  RELEASE PPS BLACKLST:
    summary: Takes a subscriber off the blacklist.
    params:
      MSISDN: *msisdn

  MODI PPS SUBCOS:
    summary: Changes a subscriber's service class.
    params:
      MSISDN: *msisdn
      SUBCOS: {type: integer, min: 0, required: true, summary: The new service class.}

  MODI PPS TRIGBAL:
    summary: Credits or debits an account and triggers its services. The SMP refuses it in the idle and pool states.
    params:
      MSISDN: *msisdn
      INCRMENT: {type: integer, required: true, summary: "The amount in the site's money unit, negative for a debit."}
      COMMENT: {type: text, summary: A note that goes with the change.}

  CREATE GPRS MULTISUB:
    summary: Gives GPRS to subscribers in a batch.
    service: PPS
    params:
      MSISDN: *msisdns
    returns: *batch

  DELETE GPRS MULTISUB:
    summary: Takes GPRS from subscribers in a batch.
    service: PPS
    params:
      MSISDN: *msisdns
    returns: *batch

  CREATE PPS FNSUB:
    summary: Gives a subscriber the family-number service.
    params:
      MSISDN: *msisdn

  DELETE PPS FNSUB:
    summary: Takes the family-number service from a subscriber.
    params:
      MSISDN: *msisdn

  DISP PPS FNTELNO:
    summary: Shows a subscriber's family numbers.
    read-only: true
    params:
      MSISDN: *msisdn
