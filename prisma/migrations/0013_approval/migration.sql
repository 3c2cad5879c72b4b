CREATE TABLE "ApprovalEndpoint" (
    "organizationId" UUID NOT NULL,
    "url" TEXT NOT NULL,
    "secret" BYTEA NOT NULL,
    "secretId" TEXT NOT NULL,
    "oldSecret" BYTEA,
    "oldSecretExpiresAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "ApprovalEndpoint_pkey" PRIMARY KEY ("organizationId")
);
