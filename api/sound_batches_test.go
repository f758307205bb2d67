package api_test

import (
	"fmt"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

// The functions here prepare the rows of routeCases for batches.

const sendBatchRoute = "POST /api/batches"

func filesToSignCall(p *world.Provider) soundCall {
	request := p.NewRequest().Reach(models.RequestInProcess)
	return soundCall{actor: p.World.Official, id: request.ID, query: "action=approve&edrpou=" + p.EDRPOU}
}

func sheetCall(p *world.Provider) soundCall {
	request := p.NewRequest().Reach(models.RequestInProcess)
	return soundCall{actor: p.World.Official, query: "action=terms", content: fmt.Appendf(nil, "id,issue_city,note\n%s,Київ,\nnone,Львів,\n", request.ID)}
}

func finishedBatch(p *world.Provider) soundCall {
	official := p.World.Official
	batch := world.Data[world.Batch](official.SendBatch(models.BatchTerms, sheetCall(p).content.([]byte)))
	return soundCall{actor: official, id: official.AwaitBatch(batch.ID).ID}
}
