package world

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// samples are the dictionaries without which a client's create screen fails. The consent texts are invented.
var samples = map[string]map[string]string{
	models.Capitation.ConsentDictionary(): {
		models.ConsentCode: "Заявник бажає укласти договір про медичне обслуговування населення і підтверджує, що подані відомості достовірні (приклад).",
	},
	models.Reimbursement.ConsentDictionary(): {
		models.ConsentCode: "Заявник бажає укласти договір про реімбурсацію і підтверджує, що подані відомості достовірні (приклад).",
	},
	models.DictionaryMedicalService: {"PHC_SERVICES": "Первинна медична допомога"},
}

// OfferSamples loads those of the sample dictionaries that the registry lacks. No request is held to them.
func OfferSamples(ctx context.Context, db *store.Store) error {
	loaded, err := db.Reference(ctx, slices.Collect(maps.Keys(samples))...)
	if err != nil {
		return err
	}
	var missing []models.Dictionary
	for name, words := range samples {
		if _, has := loaded.Dictionaries[name]; !has {
			missing = append(missing, models.Dictionary{Name: name, Entries: words, Labels: []string{models.LabelSample}, IsActive: true})
		}
	}
	list, err := json.Marshal(missing)
	if err == nil && len(missing) > 0 {
		_, err = registry.Import(ctx, db, strings.NewReader(`{"dictionaries": `+string(list)+`}`), registry.Options{})
	}
	return err
}
