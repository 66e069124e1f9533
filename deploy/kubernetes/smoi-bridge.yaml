# Before applying: set the image, Kafka and the SMP below, and create the secret:
#   kubectl create secret generic smoi-bridge --from-file=smp-password
apiVersion: v1
kind: ConfigMap
metadata:
  name: smoi-bridge
data:
  bridge.yaml: |
    paused: false
    kafka:
      bootstrap.servers: kafka.example.com:9092
    smp:
      endpoints: ["smp.example.com:19999"]
      user: bridge
      password: ${file:/run/secrets/smoi-bridge/smp-password}
    notifications:
      mask-secrets: true
    topics:
      replication-factor: 3
    drain-timeout: 20s
    state-dir: /var/lib/smoi-bridge/state
    admin:
      listen: 0.0.0.0:9464
    log:
      format: json
---
apiVersion: v1
kind: Service
metadata:
  name: smoi-bridge
  labels:
    app.kubernetes.io/name: smoi-bridge
spec:
  clusterIP: None
  # An instance that is not ready is the one whose metrics matter most.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: smoi-bridge
  ports:
    - name: admin
      port: 9464
---
# A StatefulSet, so that a pod that crashed returns with its id and takes its partitions back at once.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: smoi-bridge
spec:
  serviceName: smoi-bridge
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: smoi-bridge
  template:
    metadata:
      labels:
        app.kubernetes.io/name: smoi-bridge
    spec:
      # drain-timeout, and 40 s for the last commit and for leaving the group.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: smoi-bridge
      containers:
        - name: bridge
          image: smoi-bridge:1.2.0
          ports:
            - name: admin
              containerPort: 9464
          startupProbe:
            httpGet: {path: /health/live, port: admin}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /health/live, port: admin}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: admin}
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            # 1Gi for the JVM, and 256Mi for the index of request ids, which is off the heap. That fits 175 writes/s.
            # The alert SmoiIndexLarge fires above 256Mi, so raise the two together.
            requests: {cpu: 500m, memory: 1280Mi}
            limits: {memory: 1280Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # No subPath: Kubernetes would not renew these two, and the bridge takes live settings from them.
            - {name: config, mountPath: /etc/smoi-bridge, readOnly: true}
            - {name: secrets, mountPath: /run/secrets/smoi-bridge, readOnly: true}
            - {name: state, mountPath: /var/lib/smoi-bridge}
            # The compression libraries are unpacked here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: smoi-bridge}
        - name: secrets
          secret: {secretName: smoi-bridge}
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          # For 200 writes a second, averaged over two and a half days. See "Memory and disk" in docs/scale.md.
          requests: {storage: 10Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: smoi-bridge
spec:
  maxUnavailable: 1
  # An SMP outage makes every pod unready, which must not block a node's maintenance.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: smoi-bridge
