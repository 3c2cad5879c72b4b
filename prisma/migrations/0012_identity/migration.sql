CREATE TABLE "IdentityProvider" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "settings" BYTEA NOT NULL,
    "failedAt" TIMESTAMPTZ(3),
    "failure" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "IdentityProvider_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "IdentityProvider_organizationId_name_key" ON "IdentityProvider"("organizationId", "name");

CREATE TABLE "SignIn" (
    "ticketHash" TEXT NOT NULL,
    "stateHash" TEXT NOT NULL,
    "organizationId" UUID NOT NULL,
    "providerId" UUID NOT NULL,
    "inviteId" UUID NOT NULL,
    "locale" TEXT NOT NULL,
    "challenge" BYTEA,
    "outcome" BYTEA,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "SignIn_pkey" PRIMARY KEY ("ticketHash")
);

CREATE UNIQUE INDEX "SignIn_stateHash_key" ON "SignIn"("stateHash");

CREATE INDEX "SignIn_expiresAt_idx" ON "SignIn"("expiresAt");
