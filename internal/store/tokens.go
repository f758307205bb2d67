package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// Constraints that a token breaks when it names someone who is not in the registry.
const (
	ConstraintTokenUser   = "tokens_user_known"
	ConstraintTokenClient = "tokens_client_known"
)

const callerColumns = `u.id, u.party_id, u.is_active, u.roles,
	p.id, p.tax_id, p.last_name, p.first_name, p.second_name,
	c.id, c.name, c.edrpou, c.type, c.status, c.is_active, c.nhs_verified, c.is_blocked,
	(SELECT json_agg(post) FROM (SELECT id, legal_entity_id, employee_type, status, is_active FROM employees WHERE party_id = p.id) post)`

// CallerByToken finds who holds the unrevoked token with this hash, or nil, and
// when the token expires. It runs on every request, so it is one statement.
func (s *Store) CallerByToken(ctx context.Context, hash []byte) (caller *models.Caller, expires time.Time, err error) {
	var id uuid.UUID
	var scopes []byte
	caller, err = scanCaller(s.db.Statement.ConnPool.QueryRowContext(ctx, `SELECT `+callerColumns+`, t.id, t.scopes, t.expires_at
		FROM tokens t
		JOIN users u ON u.id = t.user_id
		JOIN parties p ON p.id = u.party_id
		JOIN legal_entities c ON c.id = t.client_id
		WHERE t.hash = $1 AND t.revoked_at IS NULL`, hash), &id, &scopes, &expires)
	if caller == nil || err != nil {
		return nil, expires, err
	}
	caller.TokenID = id
	return caller, expires, json.Unmarshal(scopes, &caller.Scopes)
}

// CallerByIDs loads a caller without scopes, or nil if the user or the client is unknown.
func (s *Store) CallerByIDs(ctx context.Context, user, client uuid.UUID) (*models.Caller, error) {
	return s.CallerNow(ctx, models.Caller{User: models.User{ID: user}, Client: models.LegalEntity{ID: client}})
}

// CallerNow reads a caller again, without scopes. It is nil if their token has been revoked.
func (s *Store) CallerNow(ctx context.Context, earlier models.Caller) (*models.Caller, error) {
	return scanCaller(s.db.Statement.ConnPool.QueryRowContext(ctx, callerNow("$1", "$2", "$3"), earlier.User.ID, earlier.Client.ID, earlier.TokenID))
}

func callerNow(user, client, token string) string {
	return `SELECT ` + callerColumns + ` FROM users u JOIN parties p ON p.id = u.party_id, legal_entities c
		WHERE u.id = ` + user + ` AND c.id = ` + client + ` AND NOT EXISTS (SELECT FROM tokens WHERE id = ` + token + ` AND revoked_at IS NOT NULL)`
}

func scanCaller(row pgx.Row, more ...any) (*models.Caller, error) {
	var caller models.Caller
	user, party, client := &caller.User, &caller.Party, &caller.Client
	err := row.Scan(append([]any{
		&user.ID, &user.PartyID, &user.IsActive, decoding(&user.Roles),
		&party.ID, &party.TaxID, &party.LastName, &party.FirstName, &party.SecondName,
		&client.ID, &client.Name, &client.EDRPOU, &client.Type, &client.Status, &client.IsActive, &client.NHSVerified, &client.IsBlocked,
		decoding(&caller.Posts),
	}, more...)...)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &caller, nil
}

// InsertToken stores a new token.
func (s *Store) InsertToken(ctx context.Context, token models.Token) error {
	return s.with(ctx).Create(&token).Error
}

// ForgetTokens deletes the tokens that were both issued and expired before the given time.
func (s *Store) ForgetTokens(ctx context.Context, before time.Time) error {
	return s.with(ctx).Exec(`DELETE FROM tokens WHERE expires_at < ? AND inserted_at < ?`, before, before).Error
}

// Tokens lists tokens, newest first.
func (s *Store) Tokens(ctx context.Context, filter models.TokenFilter) ([]models.Token, error) {
	return all[models.Token](s.tokens(ctx, filter).Order(newestFirst))
}

// RevokeTokens ends the tokens that the filter picks, and counts those that were not yet revoked.
func (s *Store) RevokeTokens(ctx context.Context, filter models.TokenFilter, at time.Time) (int64, error) {
	result := s.tokens(ctx, filter).Where("revoked_at IS NULL").Update("revoked_at", at)
	return result.RowsAffected, result.Error
}

// RevokeTokensOf ends each user's tokens for the client at the same place in the other list.
func (s *Store) RevokeTokensOf(ctx context.Context, users, clients models.IDs, at time.Time) error {
	return s.with(ctx).Exec(`UPDATE tokens SET revoked_at = ? WHERE revoked_at IS NULL
		AND (user_id, client_id) IN (SELECT * FROM unnest(CAST(? AS uuid[]), CAST(? AS uuid[])))`, at, users, clients).Error
}

// RevokeTokenByHash ends one token, if there is such a token.
func (s *Store) RevokeTokenByHash(ctx context.Context, hash []byte, at time.Time) error {
	return s.with(ctx).Exec(`UPDATE tokens SET revoked_at = $1 WHERE hash = $2 AND revoked_at IS NULL`, at, hash).Error
}

func (s *Store) tokens(ctx context.Context, filter models.TokenFilter) *gorm.DB {
	query := s.with(ctx).Model(&models.Token{})
	query = whereSet(query, "id = ?", filter.ID)
	query = whereSet(query, "user_id = ?", filter.UserID)
	query = whereSet(query, "client_id = ?", filter.ClientID)
	return whereSet(query, "revoked_at IS NULL AND expires_at > ?", filter.UsableAt)
}
