# From the root of a checkout, after "mvn package":
#   docker build -f deploy/Dockerfile -t smoi-bridge:1.2.0 .
FROM eclipse-temurin:17-jre AS unpacked
# Named in full, since target may still hold the archives of earlier versions.
ARG VERSION=1.2.0
ADD bridge/service/target/smoi-bridge-${VERSION}.tar.gz /unpacked/
RUN mv /unpacked/smoi-bridge-${VERSION} /opt/smoi-bridge

FROM eclipse-temurin:17-jre AS base
RUN groupadd --gid 10001 smoi-bridge \
 && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /var/lib/smoi-bridge smoi-bridge \
 && install -d -o 10001 -g 10001 /var/lib/smoi-bridge
USER 10001:10001
WORKDIR /var/lib/smoi-bridge

# The simulated SMP, for the Compose file alone.
FROM base AS simulator
COPY bin/smoi-loadtest bin/jvm.sh /opt/smoi/bin/
COPY loadtest/harness/target/smoi-harness.jar /opt/smoi/loadtest/harness/target/
COPY loadtest/harness/target/lib /opt/smoi/loadtest/harness/target/lib
ENTRYPOINT ["/opt/smoi/bin/smoi-loadtest"]

FROM base AS bridge
COPY --from=unpacked /opt/smoi-bridge /opt/smoi-bridge
# The class-data archive fits only this image's Java and these paths, and the bridge's user cannot change it.
USER 0
RUN /opt/smoi-bridge/bin/smoi-share-classes
# Mount or copy plug-in jars here.
RUN install -d /usr/local/lib/smoi-bridge/plugins
USER 10001:10001
# Mount your own file over this one, or set the variables that it names.
COPY --from=unpacked /opt/smoi-bridge/deploy/image.yaml /etc/smoi-bridge/bridge.yaml
ENV PATH=/opt/smoi-bridge/bin:$PATH \
    SMOI_BRIDGE_CONFIG=/etc/smoi-bridge/bridge.yaml \
    SMOI_STATE_DIR=/var/lib/smoi-bridge/state \
    SMOI_ADMIN_LISTEN=0.0.0.0:9464
VOLUME /var/lib/smoi-bridge
EXPOSE 9464
ENTRYPOINT ["smoi-bridge"]
CMD ["run"]
