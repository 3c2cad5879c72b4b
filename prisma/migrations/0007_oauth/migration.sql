CREATE TABLE "ServiceAccount" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "scopes" TEXT[],
    "keySource" TEXT NOT NULL,
    "jwksUrl" TEXT,
    "keys" JSON NOT NULL,
    "keysFetchedAt" TIMESTAMPTZ(3),
    "keyRevision" UUID NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ServiceAccount_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "SpentAssertion" (
    "accountId" UUID NOT NULL,
    "jtiHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "SpentAssertion_pkey" PRIMARY KEY ("accountId","jtiHash")
);

CREATE TABLE "Grant" (
    "id" UUID NOT NULL,
    "accountId" UUID NOT NULL,
    "keyRevision" UUID NOT NULL,
    "scopes" TEXT[],
    "secret" BYTEA NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Grant_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RefreshToken" (
    "hash" TEXT NOT NULL,
    "grantId" UUID NOT NULL,
    "spent" BOOLEAN NOT NULL DEFAULT false,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RefreshToken_pkey" PRIMARY KEY ("hash")
);

CREATE INDEX "ServiceAccount_organizationId_idx" ON "ServiceAccount"("organizationId");
CREATE INDEX "SpentAssertion_expiresAt_idx" ON "SpentAssertion"("expiresAt");
CREATE INDEX "Grant_expiresAt_idx" ON "Grant"("expiresAt");
CREATE INDEX "RefreshToken_grantId_idx" ON "RefreshToken"("grantId");
CREATE INDEX "RefreshToken_expiresAt_idx" ON "RefreshToken"("expiresAt");

ALTER TABLE "Grant" ADD CONSTRAINT "Grant_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "ServiceAccount"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "RefreshToken" ADD CONSTRAINT "RefreshToken_grantId_fkey" FOREIGN KEY ("grantId") REFERENCES "Grant"("id") ON DELETE CASCADE ON UPDATE CASCADE;
