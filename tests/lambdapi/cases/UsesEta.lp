require Demo.Eta;
